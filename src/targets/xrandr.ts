/** A shell script that adds modes to a Linux desktop's output. The output keeps its own, so the script lists only the new ones. */
import { type Timing, turned } from '../modes/mode.ts';
import { quote } from '../problems.ts';
import { type PlacedOutput, placeOutputs } from '../profile/profile.ts';
import { importFile } from '../sources/import-file.ts';
import { DESKTOPS, listCommandsOf } from '../sources/linux/wayland/desktops.ts';
import type { Warn } from '../sources/warnings.ts';
import { timingText } from '../streaming/advice/rules.ts';
import { cvtSignal } from './cvt.ts';
import { targetOnlyKind } from './file-kind.ts';
import { type Listing, listingIn, outputWithoutModes } from './listing.ts';
import { type Draft, type Host, type Target, timingsOf } from './target.ts';
import { desktopRecipe, desktopScript, warnOfWaitingModes } from './wayland.ts';
import { MODELINE_RULES } from './xrandr-modeline.ts';
import { extendedScript, isForAnotherOutput, modesDefinedIn, type NamedMode, newScript } from './xrandr-script.ts';

const NO_NEW_MODES = 'no script can add a mode to this desktop under Wayland';
const OTHER_WAYS = `Use the edid target, or send the listing of a desktop that can: ${listCommandsOf(DESKTOPS.filter(({ script }) => script))}.`;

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
    write(added) {
      const cause = "This assumes X11 with room for the modes, as only a listing tells Wayland or the screen's maximum";
      if (added.length > 0) warn(`${cause}. To be sure, send what xrandr or your Wayland tool prints.`);
      return newScript(outputName(host, warn), named(added, timingsOf(host.display)));
    },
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

/** The listing's output of the host's name, or else its first. */
function listedOutput(listing: Listing, host: Host, warn: Warn): PlacedOutput {
  const { name } = host;
  if (name !== undefined && listing.unplugged.includes(name)) {
    const mend = `After the script, force it on with: xrandr --output NAME --mode WxH. NVIDIA's driver needs the edid target`;
    warn(`${quote(name)} is disconnected. ${mend}.`);
    return outputWithoutModes(name);
  }
  const { profile, warnings } = importFile(listing.bytes, { id: 'posted' });
  for (const warning of warnings) warn(warning);
  const outputs = placeOutputs(profile);
  const found = outputs.find(({ output }) => output.name === name) ?? (outputs[0] as PlacedOutput);
  if (found.output.name !== name && outputs.length > 1) {
    warn(`The script is for ${quote(found.output.name)}, the listing's first output.`);
  }
  return found;
}

/** What a tool printed is newer than the profile, and cannot be added to: it gets a script of its own. */
function fromListing(listing: Listing, host: Host, warn: Warn): Draft {
  const display = listedOutput(listing, host, warn);
  const { name } = display.output;
  const holds = timingsOf(display);
  const listed = listing.outputs.find((output) => output.name === name) ?? { name: '', modes: [], sideways: false };
  // A profile has the picture's sides, and a new mode those before the rotation.
  const unturned = (modes: readonly Timing[]): Timing[] => modes.map((mode) => turned(listed, mode));
  const script: Draft = {
    ...MODELINE_RULES,
    holds,
    maximum: listing.maximum,
    write: (added) => newScript(outputName({ ...host, name }, warn), named(unturned(added), unturned(holds))),
  };

  if (!listing.isWayland) return script;
  const desktop = DESKTOPS.find(({ source }) => source === listing.source);
  if (!desktop?.script || desktop.script.isTooOld?.(listing.text)) {
    return { ...script, refuses: () => NO_NEW_MODES, howToApply: () => `There is nothing to run. ${OTHER_WAYS}` };
  }
  return {
    ...script,
    howToApply: (added) => desktopRecipe(desktop, listed, unturned(added)),
    write(added) {
      warnOfWaitingModes(desktop, added, warn);
      return desktopScript(desktop, listed, unturned(added));
    },
  };
}

function merge(file: Buffer, host: Host, warn: Warn): Draft {
  const listing = targetOnlyKind(file) === 'xrandr-script' ? undefined : listingIn(file);
  return listing ? fromListing(listing, host, warn) : fromScript(file, host, warn);
}

export const xrandr: Target = {
  fileName: 'add-modes.sh',
  mediaType: 'text/x-shellscript',
  kind: 'xrandr-script',
  howToApply:
    'Run it with sh in the X session, and again whenever the X server starts, as from ~/.xprofile. It does nothing ' +
    'under Wayland: there, use "modematch apply --add" or the edid target.',
  pixelClockKhz: (mode) => cvtSignal(mode).pixelClockKhz,
  fresh,
  merge,
};
