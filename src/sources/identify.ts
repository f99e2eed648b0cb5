/** Finds the kind of a file from its content alone. */
import { decodeText } from '../schema/text.ts';
import { startsAsEdid } from './edid/blocks.ts';
import { edidInRegistryText } from './edid/registry-text.ts';
import { edidInText, refuseBrokenDump } from './edid/text.ts';
import { blanked } from './lines.ts';
import { lastToolIn } from './linux/tools.ts';
import { MODE_LIST } from './loose/mode-list.ts';
import { partsOf, withoutMarkup } from './pastes/clean.ts';
import { isProfileJson, PROFILE_JSON } from './profile-json.ts';
import { isCurrentModeReport, MODETEST, refuseByName, unknownKind } from './refusals.ts';
import type { SourceKind } from './source-kinds.ts';
import type { TextKind } from './text-kind.ts';
import { IDD_OPTIONS } from './virtual-displays/idd-options.ts';
import { PARSEC } from './virtual-displays/parsec.ts';
import { VDD_SETTINGS } from './virtual-displays/vdd-settings.ts';
import { declaredContentType } from './virtual-displays/xml.ts';
import { unheard, type Warn } from './warnings.ts';

type TextSource = Exclude<SourceKind, 'edid'>;

type Content =
  | { readonly source: 'edid'; readonly edid: Buffer }
  | { readonly source: TextSource; readonly kind: TextKind<TextSource>; readonly text: string };

export type Identified = Content & {
  /** The whole text, cleaned, with any prose around the file. Empty for a binary EDID and for a bare profile. */
  readonly paste: string;
  /** See DecodedText. */
  readonly guessed: boolean;
};

/** Keeps the parts between fences that are of the kind, so that prose around them gives no mode. */
function contentOf(kind: TextKind<TextSource>, parts: readonly string[]): Content {
  const whole = parts.map(kind.isWhole ?? kind.is);
  const first = whole.includes(true) ? -1 : parts.findIndex(kind.is);
  const kept = (index: number): boolean => whole[index] || index === first;
  const inOnePart = first >= 0 || whole.includes(true);
  const text = parts.map((part, index) => (kept(index) || !inOnePart ? part : blanked(part))).join('');
  return { source: kind.source, kind, text };
}

/** The order matters: xrandr prints EDIDs among its properties, and an EDID in decimal looks like option.txt. */
function identifyPaste(parts: readonly string[], paste: string, warn: Warn): Content | undefined {
  const kind = [PROFILE_JSON, VDD_SETTINGS].find(({ is }) => is(paste)) ?? lastToolIn(paste, warn);
  if (kind) return contentOf(kind, kind.marksItsEnds?.(paste) ? [paste] : parts);
  const edid = edidInRegistryText(paste, warn) ?? edidInText(paste, warn);
  if (edid && MODETEST.test(paste)) {
    warn("Only the EDID in this modetest dump was read. The connector's own list of modes may differ.");
  }
  if (edid) return { source: 'edid', edid };
  const settings = [IDD_OPTIONS, PARSEC].find(({ is }) => is(paste));
  if (settings && !isCurrentModeReport(paste)) return contentOf(settings, parts);
  refuseByName(paste);
  refuseBrokenDump(paste);
  // Other JSON is told what it lacks to be a profile.
  return isProfileJson(paste) ? contentOf(PROFILE_JSON, parts) : undefined;
}

/** The file's `source` and, for an EDID in any form, its bytes. Throws a Problem if the file is of no known kind. */
export function identify(bytes: Buffer, warn: Warn = unheard): Identified {
  if (startsAsEdid(bytes)) return { source: 'edid', edid: bytes, paste: '', guessed: false };
  const { text, guessed } = decodeText(bytes, declaredContentType(bytes));
  const exact = text.replace(/\r\n?/g, '\n');
  // Cleaning would change the names in a profile, and one that has nothing after it needs none.
  if (/"adapters"\s*:\s*\[/.test(exact) && isProfileJson(exact) && exact.trimEnd().endsWith('}')) {
    return { ...contentOf(PROFILE_JSON, [exact]), paste: '', guessed };
  }
  const plain = withoutMarkup(exact);
  const parts = partsOf(plain);
  const paste = parts.join('');
  const content = identifyPaste(parts, paste, warn);
  if (content) return { ...content, paste, guessed };
  if (MODE_LIST.is(plain)) return { source: MODE_LIST.source, kind: MODE_LIST, text: plain, paste, guessed };
  throw unknownKind(paste);
}
