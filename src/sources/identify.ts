/** Finds the kind of a file from its content alone. */
import { Problem, quote } from '../problems.ts';
import { decodeText } from '../schema/text.ts';
import { refuseCurrentModeReport } from './current-mode-reports.ts';
import { startsAsEdid } from './edid/blocks.ts';
import { edidInHexText } from './edid/hex-text.ts';
import { edidInRegistryText } from './edid/registry-text.ts';
import { linesOf } from './lines.ts';
import { isXrandr } from './linux/xrandr.ts';
import { isProfileJson } from './profile-json.ts';
import { isIddOptions } from './virtual-displays/idd-options.ts';
import { isVddSettings } from './virtual-displays/vdd-settings.ts';
import { declaredContentType } from './virtual-displays/xml.ts';
import type { Warn } from './warnings.ts';

export type Identified =
  | { readonly source: 'edid'; readonly edid: Buffer }
  | {
      readonly source: 'vdd-settings' | 'idd-options' | 'xrandr' | 'profile';
      readonly text: string;
      readonly guessed: boolean;
    };

// biome-ignore lint/suspicious/noControlCharactersInRegex: the code starts with ESC.
const COLOUR_CODE = /\x1b\[[\d;]*[mK]/g;

function unknownKind(text: string): Problem {
  const [first] = linesOf(text);
  if (!first) return new Problem('unreadable-file', 'The file is empty. Check the command that wrote it.');
  const mend = 'Send an EDID, vdd_settings.xml, option.txt, the output of xrandr, or a profile in JSON';
  return new Problem('unreadable-file', `The file is of no known kind: it starts ${quote(first.text)}. ${mend}.`);
}

/** The file's `source` and, for an EDID in any form, its bytes. Throws a Problem if the file is of no known kind. */
export function identify(bytes: Buffer, warn: Warn = () => {}): Identified {
  if (startsAsEdid(bytes)) return { source: 'edid', edid: bytes };
  const { text: raw, guessed } = decodeText(bytes, declaredContentType(bytes));
  const exact = raw.replace(/\r\n?/g, '\n');
  if (isProfileJson(exact)) return { source: 'profile', text: exact, guessed };
  // A paste has a terminal's colour codes, or a web page's tabs and no-break spaces.
  const text = exact.replace(COLOUR_CODE, '').replace(/[\t\u00a0]+/g, ' ');
  // The order matters: xrandr prints EDIDs among its properties, and an EDID in decimal looks like option.txt.
  if (isVddSettings(text)) return { source: 'vdd-settings', text, guessed };
  if (isXrandr(text)) return { source: 'xrandr', text, guessed };
  const edid = edidInRegistryText(text, warn) ?? edidInHexText(text);
  if (edid) return { source: 'edid', edid };
  refuseCurrentModeReport(text);
  if (isIddOptions(text)) return { source: 'idd-options', text, guessed };
  throw unknownKind(text);
}
