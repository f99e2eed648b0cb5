import Type from 'typebox';
import { slicedProfileDocument } from '../../profile/document.ts';
import { mergeFor } from '../../profile/keep.ts';
import { addsBulk } from '../../profile/patch.ts';
import { listsOf } from '../../profile/profile.ts';
import { deleteProfile, patchStoredProfile, putProfile } from '../../registry/edits.ts';
import type { Registry } from '../../registry/registry.ts';
import { LIMITS } from '../../schema/limits.ts';
import { closed } from '../../schema/mode.ts';
import { ProfilePatch } from '../../schema/patch.ts';
import { Profile, type ProfileDocument } from '../../schema/profile.ts';
import type { Api } from '../api.ts';
import { asBytes } from '../input/parsers.ts';
import { readJsonUpload } from '../load/uploads.ts';
import { profileInBody } from '../load/workers/tasks.ts';
import { preconditionsOf, readReply, writeReply } from '../replies/conditional.ts';
import {
  keep,
  PATCH_MEDIA_TYPES,
  PreconditionHeaders,
  ProfilePath,
  ReadHeaders,
  WriteHeaders,
  WrittenProfilePath,
} from '../schemas/parameters.ts';
import { MINIMAL, ProfileSummary, profileSummary, tagged, UNCHANGED } from '../schemas/registry.ts';

const tags = ['Registry'];

export function profileRoutes(app: Api, registry: Registry): void {
  app.get(
    '/profiles/:id',
    {
      config: { problems: ['profile-not-found', 'precondition-failed'] },
      schema: {
        operationId: 'getProfile',
        tags,
        summary: 'Read a profile',
        description: 'The stored profile. It can be PUT back as it is.',
        params: ProfilePath,
        headers: ReadHeaders,
        response: { 200: tagged(Profile, 'The profile.'), ...UNCHANGED },
      },
    },
    ({ params }, reply) => {
      const stored = registry.snapshot.profile(params.id);
      return readReply<ProfileDocument>(reply, registry.etagOf(stored), slicedProfileDocument(stored.profile));
    },
  );

  app.patch(
    '/profiles/:id',
    {
      bodyLimit: LIMITS.patchBytes,
      config: { problems: ['invalid-profile', 'profile-not-found'] },
      schema: {
        operationId: 'patchProfile',
        tags,
        summary: "Change a profile's name or labels, or drain it",
        description: 'Of the callers who try with one ETag in If-Match, one succeeds.',
        consumes: PATCH_MEDIA_TYPES,
        params: WrittenProfilePath,
        headers: WriteHeaders,
        body: ProfilePatch,
        response: { 200: tagged(ProfileSummary, 'The profile, changed.'), ...MINIMAL },
      },
    },
    async (request, reply) => {
      const { id } = request.params;
      if (addsBulk(registry.snapshot.findProfile(id)?.profile, request.body)) app.memory.check('patch');
      const stored = await patchStoredProfile(registry, id, request.body, preconditionsOf(request));
      const summary = profileSummary(stored.profile, registry.snapshot.leases);
      return writeReply<typeof summary>(reply, registry.etagOf(stored), summary);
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
        description: 'Removes the profile, ends its claim and its heartbeat, and frees the ids of its outputs.',
        params: WrittenProfilePath,
        headers: PreconditionHeaders,
        response: { 204: Type.Null({ description: 'It is deleted.' }) },
      },
    },
    async (request, reply) => {
      await deleteProfile(registry, request.params.id, preconditionsOf(request));
      app.memory.noteDeletion();
      return reply.code(204).send(null);
    },
  );

  app.put(
    '/profiles/:id',
    {
      bodyLimit: LIMITS.profileBytes,
      config: { forOwnHost: true, problems: ['invalid-profile', 'output-id-taken'] },
      schema: {
        operationId: 'putProfile',
        tags,
        summary: 'Store a profile',
        description: 'Creates or replaces a profile, whole or not at all.',
        params: WrittenProfilePath,
        querystring: closed({ keep }),
        headers: WriteHeaders,
        body: asBytes(Profile),
        response: {
          200: tagged(Profile, 'The profile, replaced.'),
          201: tagged(Profile, 'The profile, created.'),
          ...MINIMAL,
        },
      },
    },
    async (request, reply) => {
      const profile = await readJsonUpload(request, profileInBody, request.params.id);
      app.memory.check('put', listsOf(profile));
      const merge = mergeFor({ isHost: app.hostOf(request) !== undefined, keep: request.query.keep });
      const { stored, created } = await putProfile(registry, profile, preconditionsOf(request), merge);
      return writeReply<ProfileDocument>(
        reply,
        registry.etagOf(stored),
        slicedProfileDocument(stored.profile),
        created,
      );
    },
  );
}
