/** What a claim is given, at first and at a resize, and the tag by which its host knows that. */
import { randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import type { Mode } from '../../modes/mode.ts';
import { reportedNameOf } from '../../profile/pairing.ts';
import type { Output, PlacedOutput } from '../../profile/profile.ts';
import { decodeClaim, type Grant, type OutputOptions } from '../../storage/columns/claim-document.ts';
import type { Lease } from '../../storage/lease.ts';
import { closestMatch } from '../../streaming/closest-match.ts';
import { type Choice, withinLimitsOf } from '../../streaming/policies/policy.ts';
import { FLEET_DEFAULTS } from '../search/fleet-search.ts';

export function grantIn({ claim }: Lease): Grant {
  return decodeClaim(claim as string);
}

/** The ETag of a host's living claim, or of its lack of one. */
export function claimTag(living: Lease | undefined): string {
  return `"${living ? grantIn(living).stamp : 'none'}"`;
}

export function nameOnHost(output: Output | undefined): string | undefined {
  return (output && reportedNameOf(output)) || undefined;
}

export function newGrant(output: Output, request: Mode, options: OutputOptions, choice: Choice): Grant {
  const { policy, device, maxWidth, maxHeight, align, rotate, hdr } = options;
  const limits = withinLimitsOf(output, options);
  return {
    outputId: output.id,
    outputName: nameOnHost(output),
    first: { request, options: { policy, device, maxWidth, maxHeight, align, rotate, hdr } },
    request,
    align: align ?? 1,
    maxWidth: limits.maxWidth,
    maxHeight: limits.maxHeight,
    choice,
    stamp: randomBytes(8).toString('hex'),
    report: undefined,
  };
}

function over<Members extends object>(defaults: Members, given: Partial<Members>): Members {
  return { ...defaults, ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)) };
}

/** What a resize leaves out is as in the claim's first call. If the host has nothing new to set, its report stands. */
export function resizedGrant(old: Grant, placed: PlacedOutput, screen: Partial<Mode>, given: OutputOptions): Grant {
  const { first, stamp, report } = old;
  const [request, options] = [over(first.request, screen), over(first.options, given)];
  const choice = closestMatch(placed, request, { ...options, policy: options.policy ?? FLEET_DEFAULTS.policy });
  const grant = { ...newGrant(placed.output, request, options, choice), first };
  const isSame = grant.outputName === old.outputName && isDeepStrictEqual(choice.mode, old.choice.mode);
  return isSame ? { ...grant, stamp, report } : grant;
}
