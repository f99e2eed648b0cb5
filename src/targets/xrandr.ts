/** A shell script that adds modes to an X11 output. The output keeps its own, so the script lists only the new ones. */
import type { Timing } from '../modes/mode.ts';
import { quote } from '../problems.ts';
import { type PlacedOutput, placeOutputs } from '../profile/profile.ts';
import { importFile } from '../sources/import-file.ts';
import type { Warn } from '../sources/warnings.ts';
import { timingText } from '../streaming/advice/rules.ts';
import { targetOnlyKind } from './file-kind.ts';
import { type Draft, type Host, type Target, timingsOf } from './target.ts';
import { MODELINE_RULES } from './xrandr-modeline.ts';
import { extendedScript, isForAnotherOutput, modesDefinedIn, type NamedMode, newScript } from './xrandr-script.ts';

const ONLY_X11 =
  'The script adds modes only under X11. On wlroots, give the end of a line to wlr-randr --custom-mode instead; on ' +
  'other Wayland desktops, use the edid target.';

const sizeName = ({ width, height }: Timing): string => `${width}x${height}`;

/** Sunshine's documented command selects a mode as `WxH`, so the first rate of a new size gets that name. */
function named(added: readonly Timing[], present: readonly Timing[]): NamedMode[] {
  const taken = new Set(present.map(sizeName));
  return added.map((mode) => {
    const name = taken.has(sizeName(mode)) ? timingText(mode).replace('@', '_') : sizeName(mode);
    taken.add(sizeName(mode));
    return { name, mode };
  });
}

function outputName({ name }: Host, warn: Warn): string | undefined {
  if (name && !/\p{Cc}/u.test(name)) return name;
  const cause = name ? `The output's name, ${quote(name)}, holds a control character` : 'The output has no name';
  warn(`${cause}, so the script takes the first connected output. To choose another, edit its line "output=".`);
  return undefined;
}

function fresh(host: Host, warn: Warn): Draft {
  return {
    ...MODELINE_RULES,
    write: (added) => newScript(outputName(host, warn), named(added, timingsOf(host.display))),
  };
}

function fromScript(script: Buffer, host: Host, warn: Warn): Draft {
  const holds = [...timingsOf(host.display), ...modesDefinedIn(script)];
  if (host.name && isForAnotherOutput(script, host.name)) {
    warn(`The script does not name ${quote(host.name)}, so its modes may go to another output. Check its calls.`);
  }
  return {
    ...MODELINE_RULES,
    holds,
    write: (added) => extendedScript(script, () => outputName(host, warn), named(added, holds)),
  };
}

/** What xrandr printed is newer than the profile, and cannot be added to: it gets a script of its own. */
function fromListing(listing: Buffer, host: Host, warn: Warn): Draft {
  const { profile, source, warnings } = importFile(listing, { id: 'posted' });
  for (const warning of warnings) warn(warning);
  if (source !== 'xrandr') warn(ONLY_X11);
  const outputs = placeOutputs(profile);
  const display = outputs.find(({ output }) => output.name === host.name) ?? (outputs[0] as PlacedOutput);
  const { name } = display.output;
  if (name !== host.name && outputs.length > 1) warn(`The script is for ${quote(name)}, the listing's first output.`);
  return { ...fresh({ ...host, display, name }, warn), holds: timingsOf(display) };
}

export const xrandr: Target = {
  fileName: 'add-modes.sh',
  mediaType: 'text/x-shellscript',
  kind: 'xrandr-script',
  howToApply: 'Run it with sh in the X session, and again whenever the X server starts, as from ~/.xprofile.',
  fresh,
  merge: (file, host, warn) => (targetOnlyKind(file) === 'xrandr-script' ? fromScript : fromListing)(file, host, warn),
};
