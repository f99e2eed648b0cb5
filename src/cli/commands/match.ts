import type { Command } from 'commander';
import { ModeParameters, match, matchOptions } from '../../calls/match.ts';
import { isInterlaced } from '../../modes/mode.ts';
import { closed } from '../../schema/mode.ts';
import { reader } from '../../schema/reader.ts';
import { timingText } from '../../streaming/advice/rules.ts';
import { screenOf } from '../../streaming/clients.ts';
import type { Answer, Match } from '../../streaming/closest-match.ts';
import { HOST_FILE, type HostFlags, hostIn, printWarnings, withHostOptions } from '../files/host-file.ts';
import { withFile } from '../files/profile-parts.ts';
import { printTable } from '../terminal.ts';

const FIT = ['score', 'fill', 'sharpness', 'smoothness', 'judder', 'load'] as const;

const readQuery = reader(closed({ ...matchOptions, format: ModeParameters.properties.format }), 'parameters');

function rowOf({ mode, differs, created, rotated, hdr, fit }: Match): string[] {
  const notes = [rotated && 'turned', hdr && 'HDR', isInterlaced(mode) && 'interlaced', created && 'created'];
  return [
    [timingText(mode), ...notes.filter(Boolean)].join(' '),
    mode.format.replace('DXGI_FORMAT_', ''),
    ...(fit ? FIT.map((member) => fit[member].toFixed(3)) : []),
    differs.join(', ') || 'nothing',
  ];
}

function printAnswer(answer: Answer): void {
  const head = ['mode', 'format', ...(answer.fit ? FIT : []), 'differs in'];
  printTable([head, ...[answer, ...(answer.alternatives ?? [])].map(rowOf)]);
  if (answer.steps === undefined) return;
  console.log();
  const steps = answer.steps.map(({ member, target, source, candidates }) => [member, target, source, `${candidates}`]);
  printTable([['step', 'toward', 'from', 'modes left'], ...steps]);
}

async function run(path: string, flags: HostFlags & { client: string }): Promise<void> {
  const { output: _output, driver: _driver, json, client, ...parameters } = flags;
  const { format, ...options } = readQuery(parameters);
  const screen = screenOf(client);
  const { placed, warnings } = await withFile(path, (bytes, naming) => hostIn(bytes, naming, flags));
  printWarnings(warnings);
  // Windows' rule refuses a mode with neither a format nor a device.
  const fallback = options.policy === 'dxgi' && options.device === undefined ? placed.desktop.format : undefined;
  const answer = match(() => placed, { ...screen, format: format ?? fallback }, options);
  if (json) console.log(JSON.stringify(answer, null, 2));
  else printAnswer(answer);
}

export function define(command: Command): void {
  command
    .argument('<file>', HOST_FILE)
    .requiredOption('--client <client>', 'a device such as steam-deck-oled, or a screen such as 2556x1179@120')
    .option('--policy <policy>', 'streaming, at-least or dxgi', 'streaming')
    .option('--format <format>', "such as R8G8B8A8_UNORM (default: the desktop's)")
    .option('--device <level>', "a Direct3D device's feature level, such as 11_0")
    .option('--alternatives <count>', 'add the next best modes, up to this many')
    .option('--explain', 'add the steps by which the answer was found')
    .option('--rotate', 'the host can turn its display')
    .option('--align <pixels>', 'sides must be multiples of this; encoders need 2');
  withHostOptions(command).action(run);
}
