import Type from 'typebox';
import { buildProfile } from '../../profile/build.ts';
import { profileDocument } from '../../profile/document.ts';
import { deleteProfile, listsTag, putProfile } from '../../registry/edits.ts';
import type { Registry } from '../../registry/registry.ts';
import { LIMITS, Profile } from '../../schema/profile.ts';
import type { Api } from '../api.ts';
import { preconditionsOf } from '../preconditions.ts';
import { option, PreconditionHeaders, ProfilePath, WrittenProfilePath } from '../schemas/parameters.ts';
import { tagged } from '../schemas/registry.ts';

export function profileRoutes(app: Api, registry: Registry): void {
  const tags = ['Registry'];

  app.get(
    '/profiles/:id',
    {
      config: { problems: ['profile-not-found'] },
      schema: {
        operationId: 'getProfile',
        tags,
        summary: 'Read a profile',
        description: 'The stored profile. It can be PUT back as it is.',
        params: ProfilePath,
        headers: Type.Object({ 'if-none-match': option(Type.String(), 'Gives 304 while the ETag is still this.') }),
        response: { 200: tagged(Profile, 'The profile.'), 304: Type.Null({ description: 'It has not changed.' }) },
      },
    },
    ({ params, headers }, reply) => {
      const stored = registry.snapshot.profile(params.id);
      const etag = registry.etagOf(stored);
      reply.header('etag', etag);
      if (listsTag(headers['if-none-match'] ?? '', etag, true)) reply.code(304).send(undefined as never);
      else reply.send(profileDocument(stored.profile));
    },
  );

  app.put(
    '/profiles/:id',
    {
      bodyLimit: LIMITS.profileBytes,
      config: { problems: ['invalid-profile', 'output-id-taken'] },
      schema: {
        operationId: 'putProfile',
        tags,
        summary: 'Store a profile',
        description: 'Creates or replaces a profile, whole or not at all.',
        params: WrittenProfilePath,
        headers: PreconditionHeaders,
        body: Profile,
        response: { 200: tagged(Profile, 'The profile, replaced.'), 201: tagged(Profile, 'The profile, created.') },
      },
    },
    async (request, reply) => {
      const profile = buildProfile(request.params.id, request.body);
      const { stored, created } = await putProfile(registry, profile, preconditionsOf(request));
      reply.code(created ? 201 : 200).header('etag', registry.etagOf(stored));
      return profileDocument(stored.profile);
    },
  );

  app.delete(
    '/profiles/:id',
    {
      config: { problems: ['profile-not-found'] },
      schema: {
        operationId: 'deleteProfile',
        tags,
        summary: 'Delete a profile',
        description: 'Removes the profile and frees the ids of its outputs.',
        params: WrittenProfilePath,
        headers: PreconditionHeaders,
        response: { 204: Type.Null({ description: 'It is deleted.' }) },
      },
    },
    async (request, reply) => {
      await deleteProfile(registry, request.params.id, preconditionsOf(request));
      return reply.code(204).send(null);
    },
  );
}
