import { ALL_VARIANTS } from '../../modes/variants.ts';
import type { Registry } from '../../registry/registry.ts';
import { warningsOf } from '../../registry/search/selection.ts';
import type { Api } from '../api.ts';
import { OutputPage, PageQuery, ProfilePage } from '../schemas/pages.ts';
import { profileSummary } from '../schemas/registry.ts';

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
    ({ query }) => {
      const { items, nextCursor } = registry.snapshot.profilePage(query);
      return {
        items: items.map(({ profile }) => profileSummary(profile)),
        nextCursor,
        warnings: warningsOf(registry.snapshot, query),
      };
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
    ({ query }) => {
      const { items, nextCursor } = registry.snapshot.outputPage(query);
      const summaries = items.map(({ output: { id, name, available, desktopMode, list }, hdr, profile }) => {
        const modeCount = list.count(ALL_VARIANTS);
        return { id, profileId: profile.id, name, labels: profile.labels, available, hdr, desktopMode, modeCount };
      });
      return { items: summaries, nextCursor, warnings: warningsOf(registry.snapshot, query) };
    },
  );
}
