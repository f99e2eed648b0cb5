import type { Schemas } from '../api/client.ts';
import { counted } from '../parts/timing.ts';

/** What the advice does for the ticked clients, in words. */
export function outcomeText({ add, meanScore }: Pick<Schemas['Advice'], 'add' | 'meanScore'>): string {
  const [now, after] = [meanScore.now.toFixed(2), meanScore.after.toFixed(2)];
  const modes = add.length > 0 ? `With ${counted(add.length, 'new mode')}, the` : 'No mode to add. The';
  const score = `${modes} ticked clients' mean score`;
  if (after < now) return `${score} falls from ${now} to ${after}, as this file lacks modes that the host has now.`;
  if (after > now) return `${score} goes from ${now} to ${after}.`;
  return `${score} stays at ${now}.${add.length > 0 ? ' It does not count judder, load or scaling.' : ''}`;
}
