/** Clients by name: the catalogue's entries, and the reading of `client=`. */
import { distance } from 'fastest-levenshtein';
import type { Timing } from '../modes/mode.ts';
import { parseRate, UINT_MAX } from '../modes/rate.ts';
import { Problem, quote } from '../problems.ts';
import { CATALOGUE, CLIENT_KINDS, type ClientKind } from './catalogue.ts';

export interface Client extends Timing {
  readonly id: string;
  readonly name: string;
  readonly kind: ClientKind;
}

function idOf(name: string): string {
  return (name.toLowerCase().match(/[a-z\d]+/g) ?? []).join('-');
}

export const CLIENTS: readonly Client[] = CLIENT_KINDS.flatMap((kind) =>
  CATALOGUE[kind].flatMap(([width, height, numerator, ...names]) =>
    names.map((name) => ({ id: idOf(name), name, kind, width, height, refreshRate: { numerator, denominator: 1 } })),
  ),
);

const CLIENTS_BY_ID = new Map(CLIENTS.map((client) => [client.id, client]));
const SCREEN = /^(\d+) ?[x×] ?(\d+)(?: ?@ ?([\d./]*) ?(?:hz)?)?$/i;

function refuse(text: string, mend: string): Problem {
  const detail = `is ${quote(text)}${mend}`;
  return new Problem('invalid-request', `client ${detail}.`, { errors: [{ parameter: 'client', detail }] });
}

/** Those that hold the text come first, as `steam-deck` means either Steam Deck. */
function nearestIds(text: string): string[] {
  const id = idOf(text.slice(0, 64));
  const remoteness = (known: string): number => distance(id, known) - (known.includes(id) ? 100 : 0);
  return [...CLIENTS_BY_ID.keys()].sort((a, b) => remoteness(a) - remoteness(b)).slice(0, 3);
}

/** The screen of an id such as `steam-deck-oled`, or of `2556x1179@120`. Throws a Problem for anything else. */
export function screenOf(text: string): Timing {
  const parts = SCREEN.exec(text.trim());
  if (parts === null) {
    const client = CLIENTS_BY_ID.get(text) ?? CLIENTS_BY_ID.get(idOf(text));
    if (client) return { width: client.width, height: client.height, refreshRate: client.refreshRate };
    const mend = `The nearest ids are ${nearestIds(text).join(', ')}. GET /clients lists all, or give a screen such as 2556x1179@120`;
    throw refuse(text, `, which is not in the catalogue. ${mend}`);
  }
  const [width, height, refreshRate] = [Number(parts[1]), Number(parts[2]), parseRate(parts[3] ?? '')];
  if (Math.min(width, height) < 1 || Math.max(width, height) > UINT_MAX) {
    throw refuse(text, `. Give sides from 1 to ${UINT_MAX}`);
  }
  if (!refreshRate?.numerator || !refreshRate.denominator) {
    throw refuse(text, `. Give a rate too, above 0 and below 2^32, as in ${width}x${height}@60`);
  }
  return { width, height, refreshRate };
}
