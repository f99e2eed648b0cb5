import Type from 'typebox';
import { client, Policy, policyOptions } from '../../calls/match.ts';
import { between, option } from '../../calls/parameters.ts';
import { LIMITS } from '../../schema/limits.ts';
import { closed, timedMembers } from '../../schema/mode.ts';
import { ClaimId, ProfileId } from '../../schema/profile.ts';
import { ClaimDisplay } from './display.ts';
import { FleetMatch, FleetQuery } from './fleet.ts';
import { PageQuery, pageOf } from './pages.ts';
import { ttlFrom } from './parameters.ts';

export const ClaimPath = closed({ id: Type.Unsafe<string>({ ...ClaimId, examples: ['stream-42'] }) });

export function waitFor(event: string): Type.TOptional<Type.TInteger> {
  return option(between(0, LIMITS.waitSeconds), `Holds the reply for up to this many seconds, until ${event}.`);
}

export const wait = waitFor('the claim has a `display`. If it ends meanwhile, the reply is 404');
export const ttl = ttlFrom(1);

const { limit: _l, spread: _s, onePerProfile: _o, onePerKind: _k, state: _t, ...searchOptions } = FleetQuery.properties;
export const ClaimQuery = closed({ ...searchOptions, ttl, wait });
export const ResizeQuery = closed({
  policy: option(Policy, 'The rule that picks the mode.'),
  ...policyOptions,
  client,
  wait,
});

const { width, height, refreshRate } = timedMembers;
const Screen = closed({ width, height, refreshRate }, { title: 'Screen', description: "A client's size and rate." });

const { maxWidth, maxHeight, align } = policyOptions;
const Limits = closed(
  { maxWidth, maxHeight, align },
  {
    title: 'ClaimLimits',
    description: "The call's and the output's together. A host that cannot set `mode` keeps to them.",
  },
);

const { etag: _e, alike: _a, ...match } = FleetMatch.properties;
export const Claim = closed(
  {
    id: ClaimId,
    expiresAt: Type.String({
      format: 'date-time',
      description: "When it ends unless renewed, by the database's clock.",
    }),
    client: Screen,
    ...match,
    outputName: Type.Optional(Type.String({ description: 'What the host calls the output, if it has told.' })),
    limits: Type.Optional(Limits),
    display: Type.Optional(ClaimDisplay),
  },
  {
    title: 'Claim',
    description:
      "One host, held for one stream. `mode` is for the host's display; the stream keeps `client`'s size and rate.",
  },
);

export function claimReply(description: string): typeof Claim {
  return Object.assign({ 'x-response-description': description }, Claim);
}

export const ClaimPageQuery = closed({
  ...PageQuery.properties,
  profileId: option(ProfileId, "Selects only this host's claim, if it has one."),
});

export const ClaimPage = pageOf('ClaimPage', Claim, 'One page of living claims.');
