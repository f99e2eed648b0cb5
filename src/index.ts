/** The library: the service's answers in process, on the API's JSON. docs/library.md is its manual. */

import Type, { type Static, type TProperties } from 'typebox';
import { AdviceQuery, adviseOutput } from './calls/advise.ts';
import { importOptions, importProfile, withinFileLimit } from './calls/import.ts';
import { listModes as listingOf } from './calls/list-modes.ts';
import { ModeParameters, match, matchOptions, withClient } from './calls/match.ts';
import { modesOf } from './directx/get-display-mode-list.ts';
import type { Format } from './modes/dxgi-formats.ts';
import type { FeatureLevel } from './modes/formats.ts';
import type { Mode } from './modes/mode.ts';
import type { Rate } from './modes/rate.ts';
import { Problem, quote } from './problems.ts';
import { buildProfile, readProfileDocument } from './profile/build.ts';
import { profileDocument } from './profile/document.ts';
import { findOutput, type PlacedOutput } from './profile/profile.ts';
import { closed, ModeRequest as ModeSchema } from './schema/mode.ts';
import type { ProfileDocument } from './schema/profile.ts';
import { reader } from './schema/reader.ts';
import type { Driver } from './sources/edid/driver-sizes.ts';
import type { SourceKind } from './sources/source-kinds.ts';
import type { Advice, AdviceOptions as ChoiceOptions } from './streaming/advice/advice.ts';
import type { Answer, MatchOptions as PolicyOptions } from './streaming/closest-match.ts';

export type { Advice, Answer as Match, Mode, ProfileDocument as Profile };
export { Problem };

export interface ImportOptions {
  /** Default: the id in a profile's JSON, else `host`. */
  readonly id?: string;
  /** Each is `key=value`. */
  readonly label?: readonly string[];
  readonly featureLevel?: FeatureLevel;
  readonly driver?: Driver;
}

export interface ImportResult {
  readonly profile: ProfileDocument;
  readonly source: SourceKind;
  readonly warnings: string[];
}

interface OutputOption {
  /** An output's id, its name, or its number from 0. Default: the primary output, else the first. */
  readonly output?: string;
}

export interface ListOptions extends OutputOption {
  readonly format?: Format;
  /** DXGI_ENUM_MODES, as a number or as names such as `INTERLACED,SCALING`. */
  readonly flags?: number | string;
}

export type ModeRequest = Partial<Omit<Mode, 'refreshRate'>> & { readonly refreshRate?: Rate | number | string };

export interface MatchOptions extends OutputOption, PolicyOptions {
  /** A device such as `steam-deck-oled`, or `2556x1179@120`, in place of the mode's size and rate. */
  readonly client?: string;
}

/** Named here, so that the declarations need none of the targets' own, which use Node's types. */
const { target } = AdviceQuery.properties;

export interface AdviceOptions extends OutputOption, ChoiceOptions {
  /** Ids or screens, each with any `*weight`. Default: the whole catalogue. */
  readonly client?: string | readonly string[];
  readonly target?: Static<typeof target>;
  /** In MHz, for the targets `edid` and `xrandr`. */
  readonly maxPixelClock?: number;
}

const DEFAULT_ID = 'host';
const text = Type.Optional(Type.String());

/** A result as it would travel: with no undefined member, and no object shared with our tables. */
function asJson<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}

/** Readers change their input, so they get copies. */
function optionsReader<Members extends TProperties>(members: Members) {
  const read = reader(closed(members), 'parameters');
  return (options: object) => read(structuredClone(options));
}

const readImportOptions = optionsReader({ id: text, ...importOptions });
const readListOptions = optionsReader({ output: text, format: ModeParameters.properties.format, flags: text });
const readMatchOptions = optionsReader({ output: text, ...matchOptions });
const readAdviceOptions = optionsReader({ output: text, ...AdviceQuery.properties });
const readMode = reader(ModeSchema);

function outputIn(profile: ProfileDocument, output: string | undefined): PlacedOutput {
  const document = readProfileDocument(structuredClone(profile));
  return findOutput(buildProfile(document.id ?? DEFAULT_ID, document), output);
}

/** The profile that a file gives, from its bytes or its text. The kind of file is found from its content. */
export function importFile(file: Uint8Array | string, options: ImportOptions = {}): ImportResult {
  const { id, ...query } = readImportOptions(options);
  if (typeof file !== 'string' && !(file instanceof Uint8Array)) {
    throw new Problem('unreadable-file', `The file is ${quote(file)}. Give its bytes or its text.`);
  }
  const { profile, ...more } = importProfile(withinFileLimit(Buffer.from(file)), query, { id, fileName: DEFAULT_ID });
  return asJson({ profile: profileDocument(profile), ...more });
}

/** GetDisplayModeList1: an output's modes in one format. */
export function listModes(profile: ProfileDocument, options: ListOptions = {}): { count: number; modes: Mode[] } {
  const query = readListOptions({ ...options, flags: options.flags?.toString() });
  const listing = listingOf(outputIn(profile, query.output), query);
  return { count: listing.count, modes: modesOf(listing) };
}

/** The mode that an output gives for a mode, or for a client such as `steam-deck-oled`. The default policy is `dxgi`. */
export function closestMatch(profile: ProfileDocument, mode: ModeRequest | string, options: MatchOptions = {}): Answer {
  const query = readMatchOptions(options);
  const given = typeof mode === 'string' ? withClient({}, mode) : readMode(structuredClone(mode));
  return asJson(match(() => outputIn(profile, query.output), given, query));
}

/** Which modes to add to an output, and what each client gets now and after. */
export function advise(profile: ProfileDocument, options: AdviceOptions = {}): Advice {
  const query = readAdviceOptions(options);
  const placed = outputIn(profile, query.output);
  return asJson(adviseOutput(placed, placed.output.name, query).advice);
}
