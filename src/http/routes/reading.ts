import type { Registry } from '../../registry/registry.ts';
import type { Api } from '../api.ts';
import type { Metrics } from '../metrics.ts';
import { adviceRoutes } from './advice.ts';
import { clientRoutes } from './clients.ts';
import { consoleRoutes } from './console.ts';
import { d3d9Routes } from './d3d9.ts';
import { fleetRoutes } from './fleet.ts';
import { listingRoutes } from './listings.ts';
import { matchRoutes } from './matches.ts';
import { modeRoutes } from './modes.ts';

/** The routes that change nothing in the registry. */
export async function readingRoutes(app: Api, registry: Registry, metrics: Metrics): Promise<void> {
  matchRoutes(app, registry, metrics);
  fleetRoutes(app, registry, metrics);
  clientRoutes(app);
  modeRoutes(app, registry);
  d3d9Routes(app, registry);
  listingRoutes(app, registry);
  adviceRoutes(app, registry);
  await app.register(consoleRoutes);
}
