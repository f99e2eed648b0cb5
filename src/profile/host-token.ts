import { createHmac } from 'node:crypto';

/** The token of one host. It names its profile, so that a server needs no list of tokens to check it. */
export function hostToken(secret: string, profileId: string): string {
  return `host~${profileId}~${createHmac('sha256', secret).update(profileId).digest('base64url')}`;
}

/** The profile whose token this says that it is. */
export function hostNamedIn(token: string): string | undefined {
  return /^host~([^~]+)~/.exec(token)?.[1];
}
