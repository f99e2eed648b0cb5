import { Problem, quote } from '../problems.ts';
import type { StoredProfile } from '../storage/change.ts';
import type { Registry } from './registry.ts';

/** The values of the If-Match and If-None-Match headers. */
export interface Preconditions {
  readonly ifMatch?: string;
  readonly ifNoneMatch?: string;
}

/** Whether a header's list of tags holds `etag`. Shells tend to eat a tag's quotes, so they may be missing. */
export function listsTag(header: string, etag: string, weakToo: boolean): boolean {
  const tags = header.split(',').map((tag) => (weakToo ? tag.trim().replace(/^W\//, '') : tag.trim()));
  return tags.some((tag) => tag === '*' || tag === etag || `"${tag}"` === etag);
}

/** `etag` is undefined if there is no such profile. */
export function checkIfMatch(ifMatch: string | undefined, etag: string | undefined): void {
  if (ifMatch === undefined || (etag && listsTag(ifMatch, etag, false))) return;
  let state = `the profile's ETag is ${etag}. Read it again, then repeat the call`;
  if (etag === undefined) state = 'there is no such profile';
  else if (listsTag(ifMatch, etag, true)) {
    state = `a weak tag never matches. A proxy that compresses, as nginx with gzip, adds the W/. Send ${etag} without it`;
  }
  throw new Problem('precondition-failed', `If-Match is ${quote(ifMatch)} but ${state}.`);
}

export function checkPreconditions(registry: Registry, current: StoredProfile | undefined, given: Preconditions): void {
  const { ifMatch, ifNoneMatch } = given;
  if (ifMatch === undefined && ifNoneMatch === undefined) return;
  const etag = current && registry.etagOf(current);
  checkIfMatch(ifMatch, etag);
  if (ifNoneMatch !== undefined && etag && listsTag(ifNoneMatch, etag, true)) {
    const detail = `If-None-Match is ${quote(ifNoneMatch)} but the profile exists. Use another id, or drop the header.`;
    throw new Problem('precondition-failed', detail);
  }
}
