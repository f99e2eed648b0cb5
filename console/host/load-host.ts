import { api, type Schemas } from '../api/client.ts';
import { bodyOf } from '../api/failure.ts';
import { cursorBefore } from './prefix.ts';

/** What the view shows whatever its settings. */
export interface Host {
  readonly output: Schemas['OutputDetail'];
  readonly profile: Schemas['ProfileSummary'] | undefined;
  readonly modes: Schemas['Mode'][];
  readonly catalogue: Schemas['Client'][];
}

export async function loadHost(id: string, signal: AbortSignal): Promise<Host> {
  const path = { id };
  const [output, list, catalogue] = await Promise.all([
    api.GET('/outputs/{id}', { params: { path }, signal }).then(bodyOf),
    api.GET('/outputs/{id}/modes', { params: { path, query: { flags: 'INTERLACED,SCALING' } }, signal }).then(bodyOf),
    api.GET('/clients', { signal }).then(bodyOf),
  ]);
  // The listing gives the profile's name and labels without the modes of all its outputs.
  const query = { cursor: cursorBefore(output.profileId), limit: 1 };
  const { items } = bodyOf(await api.GET('/profiles', { params: { query }, signal }));
  const profile = items.find((each) => each.id === output.profileId);
  return { output, profile, modes: list.modes ?? [], catalogue: catalogue.items };
}
