/** Advice under a target's rules, with the file that follows it. */
import { checkDisplay, type Display } from '../modes/display.ts';
import { collectWarnings } from '../sources/warnings.ts';
import { type Advice, type AdviceOptions, advise } from '../streaming/advice/advice.ts';
import { readClients } from '../streaming/advice/clients.ts';
import { timingsText, timingText } from '../streaming/advice/rules.ts';
import type { Match } from '../streaming/closest-match.ts';
import { checkKind } from './file-kind.ts';
import { TARGETS, type TargetName } from './targets.ts';

export interface AdviceRequest extends AdviceOptions {
  readonly client?: readonly string[];
  readonly target?: TargetName;
  /** The host's present file, to add to. It needs a target. */
  readonly posted?: Buffer;
}

export interface Advised {
  readonly advice: Advice;
  /** With a target. */
  readonly file?: Buffer;
}

/** The choice starts from what a posted file holds, which may be less than the output has. */
function lossWarnings({ clients }: Advice): string[] {
  const scoreOf = (match: Match | null): number => match?.fit?.score ?? 0;
  const lost = clients.flatMap(({ now, after }) => (now && scoreOf(after) < scoreOf(now) ? [now.mode] : []));
  const modes = [...new Map(lost.map((mode) => [timingText(mode), mode])).values()];
  const words = 'Some clients fare worse after than now, as the posted file does not give what the output has';
  return modes.length > 0 ? [`${words}: ${timingsText(modes)}.`] : [];
}

/** `name` is the output's. */
export function adviseOutput(display: Display, name: string | undefined, request: AdviceRequest): Advised {
  const clients = readClients(request.client);
  checkDisplay(display);
  if (request.target === undefined) return { advice: advise(display, clients, request) };

  const { posted, hdr } = request;
  const target = TARGETS[request.target];
  const host = { display, name, hdr: hdr === undefined ? display.hdr : hdr !== 'off' };
  // Kept apart from the choice's own warnings, which a flawed file must not crowd out.
  const { warn, list } = collectWarnings();
  if (posted) checkKind(posted, target.kind);
  const draft = posted ? target.merge(posted, host, warn) : target.fresh(host, warn);

  const advice = advise(display, clients, request, draft);
  const pairings = clients.flatMap(({ screen }, index) => {
    const mode = advice.clients[index]?.after?.mode;
    return mode ? [{ asked: screen, mode }] : [];
  });
  const file = draft.write(advice.add, pairings);
  const warnings = [...advice.warnings, ...(posted ? lossWarnings(advice) : []), ...list()];
  return { advice: { ...advice, warnings }, file };
}

/** `adviseOutput` as a task for another thread. */
export const ADVISE = { module: import.meta.url, run: adviseOutput };
