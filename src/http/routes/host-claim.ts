/** The two routes by which a host follows its claim. */
import Type from 'typebox';
import { option } from '../../calls/parameters.ts';
import { Problem } from '../../problems.ts';
import { reportDisplay } from '../../registry/leases/lease-edits.ts';
import { listsTag } from '../../registry/preconditions.ts';
import type { Registry } from '../../registry/registry.ts';
import { closed } from '../../schema/mode.ts';
import type { Api } from '../api.ts';
import type { LongPolls } from '../load/long-polls.ts';
import { claimReply, waitFor } from '../schemas/claims.ts';
import { DisplayReport, reportIn } from '../schemas/display.ts';
import { ProfilePath, WrittenProfilePath } from '../schemas/parameters.ts';

const tags = ['Claims'];
const headers = { ETag: Type.String({ description: 'For If-None-Match, and for the If-Match of a report.' }) };

export function hostClaimRoutes(app: Api, registry: Registry, longPolls: LongPolls): void {
  app.get(
    '/profiles/:id/claim',
    {
      config: { forOwnHost: true, problems: ['profile-not-found', 'database-unavailable'] },
      schema: {
        operationId: 'getHostClaim',
        tags,
        summary: "Read or await a host's claim",
        description:
          'The ETag changes whenever the host has a mode to set or to undo, and not with a renewal or a report. ' +
          'The answer is never older than the call, on any replica.',
        params: ProfilePath,
        querystring: closed({ wait: waitFor('the ETag differs from If-None-Match') }),
        headers: Type.Object({ 'if-none-match': option(Type.String(), 'Gives 304 while the ETag is still this.') }),
        response: {
          200: Object.assign({ headers }, claimReply("The host's living claim.")),
          204: Type.Null({ description: 'The host has no claim.', headers }),
          304: Type.Null({ description: 'The ETag is still that of If-None-Match.', headers }),
        },
      },
    },
    async ({ params, query, headers: { 'if-none-match': known = '' } }, reply) => {
      const { claim, etag } = await longPolls.run(reply, query.wait ?? 0, (wait) =>
        wait.forOtherClaim(params.id, known),
      );
      // The body changes under one tag, so no cache may revalidate it.
      reply.header('etag', etag).header('cache-control', 'no-store');
      if (listsTag(known, etag, true)) return reply.code(304).send(undefined as never);
      return claim ?? reply.code(204).send(null);
    },
  );

  app.put(
    '/profiles/:id/claim/display',
    {
      config: { forOwnHost: true, problems: ['precondition-failed'] },
      schema: {
        operationId: 'reportDisplay',
        tags,
        summary: "Report a claim's display",
        description: "Sets the `display` of the host's claim, in place of any earlier report.",
        params: WrittenProfilePath,
        headers: Type.Object({
          'if-match': Type.String({ description: "The ETag of the host's claim. Gives 412 if that has moved on." }),
        }),
        body: DisplayReport,
        response: { 204: Type.Null({ description: 'The report is stored.' }) },
      },
    },
    async ({ params, body, headers: { 'if-match': etag } }, reply) => {
      if (!etag || etag.includes('*')) {
        const detail = `If-Match names no ETag. Give that of GET /profiles/${params.id}/claim.`;
        throw new Problem('invalid-request', detail);
      }
      await reportDisplay(registry, params.id, etag, reportIn(body));
      return reply.code(204).send(null);
    },
  );
}
