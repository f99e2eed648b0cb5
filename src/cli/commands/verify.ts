import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { readRecording } from '../../host/verify/recording.ts';
import { replay, type Verdict } from '../../host/verify/replay.ts';
import { percentText, reportText } from '../../host/verify/report.ts';
import { messageOf, quote } from '../../problems.ts';

/** "0.9", "90%" and "90" are the same share: a bare number above 1 can only be a percentage. */
function parseShare(text: string): number {
  const [, digits, percent] = /^(\d+(?:\.\d+)?|\.\d+)(%?)$/.exec(text) ?? [];
  // Moving the point in the text gives the nearest double, which dividing by 100 may miss.
  const share = Number(percent || Number(digits) > 1 ? `${digits}e-2` : digits);
  if (share <= 1) return share;
  throw new Error(`--min-agreement is ${quote(text)}. Give a share such as 0.9 or 90%.`);
}

async function replayFile(file: string): Promise<Verdict> {
  try {
    return replay(readRecording(await readFile(file)));
  } catch (error) {
    throw new Error(`${file}: ${messageOf(error)}`, { cause: error });
  }
}

async function run(file: string, { minAgreement }: { minAgreement: string }): Promise<void> {
  const minimum = parseShare(minAgreement);
  const verdict = await replayFile(file);
  console.log(reportText(verdict));
  if (verdict.agreed / verdict.total < minimum) {
    throw new Error(`The agreement is ${percentText(verdict)}, below --min-agreement ${minAgreement}.`);
  }
}

export function define(command: Command): void {
  command
    .argument('<file>', 'a recording from modematch capture --record')
    .option('--min-agreement <share>', 'fail below this share, such as 0.9 or 90%', '0')
    .action(run);
}
