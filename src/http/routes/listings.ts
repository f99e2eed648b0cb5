import type { Static } from 'typebox';
import type { Registry } from '../../registry/registry.ts';
import { warningsOf } from '../../registry/search/selection.ts';
import { inSlices } from '../../schema/json-pieces.ts';
import type { Api } from '../api.ts';
import { longJson } from '../load/long-replies.ts';
import { ITEMS_AT_ONCE, OutputPage, PageQuery, ProfilePage } from '../schemas/pages.ts';
import { outputSummary, profileSummary } from '../schemas/registry.ts';

export function listingRoutes(app: Api, registry: Registry): void {
  const tags = ['Registry'];

  app.get(
    '/profiles',
    {
      schema: {
        operationId: 'listProfiles',
        tags,
        summary: 'List profiles',
        description: 'Summaries in id order, a page at a time.',
        querystring: PageQuery,
        response: { 200: ProfilePage },
      },
    },
    ({ query }, reply) => {
      const { items, nextCursor } = registry.snapshot.profilePage(query);
      const summaries = inSlices(items, ITEMS_AT_ONCE).map(({ profile }) =>
        profileSummary(profile, registry.snapshot.leases),
      );
      return longJson<Static<typeof ProfilePage>>(reply, {
        items: summaries,
        nextCursor,
        warnings: warningsOf(registry.snapshot, query),
      });
    },
  );

  app.get(
    '/outputs',
    {
      schema: {
        operationId: 'listOutputs',
        tags,
        summary: 'List outputs',
        description: "Summaries in id order, a page at a time. An output is selected by its profile's labels.",
        querystring: PageQuery,
        response: { 200: OutputPage },
      },
    },
    ({ query }, reply) => {
      const { items, nextCursor } = registry.snapshot.outputPage(query);
      const summaries = inSlices(items, ITEMS_AT_ONCE).map((each) => outputSummary(each, registry.snapshot.leases));
      return longJson<Static<typeof OutputPage>>(reply, {
        items: summaries,
        nextCursor,
        warnings: warningsOf(registry.snapshot, query),
      });
    },
  );
}
