/** The clients that advice is for. */
import type { Timing } from '../../modes/mode.ts';
import { refuse, screenOf } from '../clients.ts';
import { CLIENTS } from '../devices.ts';

export const MAX_CLIENTS = 256;
const MAX_WEIGHT = 1e9;
/** The `*` of `2240*1400@60` marks no weight. */
const STARRED_WIDTH = /^\s*\d+\s*\*(?=\s*\d)/;

export interface WeightedClient {
  /** As it was given, without the weight. */
  readonly client: string;
  readonly screen: Timing;
  readonly weight: number;
}

function readClient(text: string): WeightedClient {
  const star = text.indexOf('*', STARRED_WIDTH.exec(text)?.[0].length);
  const client = (star < 0 ? text : text.slice(0, star)).trim();
  const weight = star < 0 ? 1 : Number(/^(\d+|\d*\.\d+)$/.exec(text.slice(star + 1).trim())?.[0]);
  if (weight > 0 && weight <= MAX_WEIGHT) return { client, screen: screenOf(client), weight };
  throw refuse(text, `. After "*" give a weight above 0 and up to ${MAX_WEIGHT}, as in steam-deck-oled*340`);
}

/** Reads ids or screens, each with any `*weight`. None stands for the whole catalogue. */
export function readClients(texts: readonly string[] = []): WeightedClient[] {
  return (texts.length > 0 ? texts : CLIENTS.map(({ id }) => id)).map(readClient);
}
