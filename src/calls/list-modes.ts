/** An output's modes in one format. */

import Type, { type Static, type TSchema } from 'typebox';
import { ALL_ENUM_MODES, ENUM_MODES, getDisplayModeList, type Listing } from '../directx/get-display-mode-list.ts';
import type { Display } from '../modes/display.ts';
import type { NameIn } from '../modes/enumeration.ts';
import { quote } from '../problems.ts';
import { faultAt } from '../schema/faults.ts';
import { closed, Format, LegacyMode, Mode, uint } from '../schema/mode.ts';
import { nameAmong, wholeNumber } from '../schema/spellings.ts';
import { option } from './parameters.ts';

export const ListQuery = closed({
  format: option(Format, "Lists modes of exactly this format. Default: the desktop's."),
  flags: option(
    Type.String(),
    'DXGI_ENUM_MODES, as a number or comma-separated names. INTERLACED (1) and SCALING (2) add interlaced and ' +
      'stretched modes. STEREO (4) adds stereo modes if stereo is enabled, DISABLED_STEREO (8) if it is switched off.',
    'INTERLACED,SCALING',
  ),
  countOnly: option(Type.Boolean(), 'Returns `count` alone, as the first of the two native calls does.'),
  capacity: option(uint(''), "The size of the caller's buffer. A longer list gives DXGI_ERROR_MORE_DATA."),
});

export type ListQuery = Static<typeof ListQuery>;

function listOf(title: string, mode: TSchema): Type.TUnsafe<{ count: number; modes?: object[] }> {
  const count = uint('How many modes the list has.');
  const modes = Type.Optional(Type.Array(mode, { description: 'Left out with `countOnly`.' }));
  return Type.Unsafe(closed({ count, modes }, { title, description: 'Modes by ascending width, height and rate.' }));
}

export const ModeListReply = listOf('ModeList', Mode);
export const LegacyModeListReply = listOf('LegacyModeList', LegacyMode);

const flagNamed = nameAmong(ENUM_MODES.names, ENUM_MODES.prefix);

function parseFlags(text = ''): number {
  let flags = 0;
  for (const part of text.match(/[^,|\s]+/g) ?? []) {
    const name = flagNamed(part) as NameIn<typeof ENUM_MODES>;
    const bits = ENUM_MODES.names.includes(name) ? ENUM_MODES.numberOf(name) : wholeNumber(part);
    if (typeof bits !== 'number' || bits > ALL_ENUM_MODES) {
      const mend = `Give a number from 0 to ${ALL_ENUM_MODES}, or some of ${ENUM_MODES.names.join(', ')}`;
      throw faultAt('parameters', ['flags'], `has ${quote(part)}. ${mend}`);
    }
    flags |= bits;
  }
  return flags;
}

export function listModes(display: Display, { format, flags, countOnly, capacity }: ListQuery): Listing {
  // The first native call passes no buffer, so there is none to overflow.
  return getDisplayModeList(display, { format, flags: parseFlags(flags), capacity: countOnly ? undefined : capacity });
}
