/** A client's screen in a request: as a mode's members, or by `client=`. */
import type { FastifyRequest, HookHandlerDoneFunction } from 'fastify';
import type { Static } from 'typebox';
import type { Mode } from '../modes/mode.ts';
import { parseRate, type Rate } from '../modes/rate.ts';
import { quote } from '../problems.ts';
import { faultAt, RATE_FORMS } from '../schema/faults.ts';
import { screenOf } from '../streaming/clients.ts';
import type { ModeParameters } from './schemas/match.ts';

function rateParameter(text: string | undefined): Rate | undefined {
  if (text === undefined) return undefined;
  const rate = parseRate(text);
  if (rate === undefined) throw faultAt('parameters', ['refreshRate'], `is ${quote(text)}. Give ${RATE_FORMS}`);
  return rate;
}

export function modeInQuery(query: Static<typeof ModeParameters>): Partial<Mode> {
  const { width, height, format, scanlineOrdering, scaling, stereo } = query;
  return { width, height, refreshRate: rateParameter(query.refreshRate), format, scanlineOrdering, scaling, stereo };
}

/** The mode with the size and rate of `client`, if there is one. */
export function withClient(mode: Partial<Mode>, client: string | undefined): Partial<Mode> {
  if (client === undefined) return mode;
  if (mode.width || mode.height || mode.refreshRate?.numerator) {
    const detail = `is ${quote(client)} but the request has a size or rate of its own. Give only one of the two`;
    throw faultAt('parameters', ['client'], detail);
  }
  return { ...mode, ...screenOf(client) };
}

/** A hook by which a POST with `client=` needs no body. */
export function bodyOrClient(request: FastifyRequest, _reply: unknown, done: HookHandlerDoneFunction): void {
  if (Object.keys(request.query as object).some((name) => name.toLowerCase() === 'client')) request.body ??= {};
  done();
}
