/** What a writer does to a host. Each stops if the host is no longer as it was shown. A text tells the outcome. */
import { api } from '../../api/client.ts';
import { bodyOf, type Failure } from '../../api/failure.ts';
import { claimOn, type Host } from '../load-host.ts';

export const OVERTAKEN = {
  status: 412,
  title: 'Changed',
  detail: 'Someone else changed this host first. It now shows as it is: check it, and try again.',
} satisfies Failure;

function ifMatch(id: string, etag: string): { path: { id: string }; header: { 'if-match': string } } {
  return { path: { id }, header: { 'if-match': etag } };
}

export async function release({ output }: Host, id: string): Promise<string> {
  // Once a claim has ended, its id may hold another host.
  if ((await claimOn(output.profileId))?.id !== id) return `The claim ${id} had ended already.`;
  bodyOf(await api.DELETE('/claims/{id}', { params: { path: { id } } }));
  return `Released ${id}.`;
}

export async function setDrained({ output, etag }: Host, drained: boolean): Promise<string> {
  bodyOf(await api.PATCH('/profiles/{id}', { params: ifMatch(output.profileId, etag), body: { drained } }));
  return drained ? 'The host is drained.' : 'The drain is undone.';
}

export async function setAvailable({ output: { id = '' }, etag }: Host, available: boolean): Promise<string> {
  const stored = bodyOf(await api.PATCH('/outputs/{id}', { params: ifMatch(id, etag), body: { available } }));
  return `The output ${id} is ${stored?.available ? 'available' : 'unavailable'}.`;
}

export async function relabel({ output, etag }: Host, labels: Record<string, string | null>): Promise<string> {
  const body = { labels };
  bodyOf(await api.PATCH('/profiles/{id}', { params: ifMatch(output.profileId, etag), body }));
  return 'The labels are saved.';
}

export async function remove({ output, etag, claim }: Host): Promise<string> {
  // A claim does not change the ETag.
  const latest = await claimOn(output.profileId);
  if (latest && latest.id !== claim?.id) throw OVERTAKEN;
  bodyOf(await api.DELETE('/profiles/{id}', { params: ifMatch(output.profileId, etag) }));
  return 'The host is deleted.';
}
