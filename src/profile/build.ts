/** From a profile's JSON to a Profile: the defaults, and the rules that a schema cannot state. */
import { buildModeList } from '../modes/build-mode-list.ts';
import { completeDesktopMode } from '../modes/display.ts';
import type { Format } from '../modes/dxgi-formats.ts';
import { DISPLAY_FORMATS, SDR_FORMATS } from '../modes/formats.ts';
import type { Mode, StoredMode } from '../modes/mode.ts';
import type { ModeList } from '../modes/mode-list.ts';
import { type Problem, quote } from '../problems.ts';
import { faultAt, type Path } from '../schema/faults.ts';
import { LIMITS } from '../schema/limits.ts';
import { closed } from '../schema/mode.ts';
import {
  type AdapterDocument,
  type OutputDocument,
  type ProfileDocument,
  ProfileId,
  Profile as ProfileSchema,
} from '../schema/profile.ts';
import { reader } from '../schema/reader.ts';
import { checkLabels } from './labels.ts';
import { type Adapter, defaultOutputId, mapOutputs, type Output, outputsOf, type Profile } from './profile.ts';

/** Checks parsed JSON against the profile schema, taking every spelling that the service takes. */
export const readProfileDocument: (input: unknown) => ProfileDocument = reader(ProfileSchema);

export const readId = reader(closed({ id: ProfileId }), 'parameters');

function invalid(path: Path, detail: string): Problem {
  return faultAt('body', path, detail, 'invalid-profile');
}

function distinct<T>(values: readonly T[]): T[] {
  return [...new Set(values)];
}

export function checkRate({ refreshRate: { numerator, denominator } }: StoredMode, path: Path, index?: number): void {
  if (numerator !== 0 && denominator !== 0) return;
  const member = [...path, ...(index === undefined ? [] : [index]), 'refreshRate'];
  throw faultAt('body', member, `is ${numerator}/${denominator}. Give a rate above 0`);
}

/** DXGI_FORMAT_UNKNOWN says what leaving the format out says. */
function withoutUnknownFormat(mode: StoredMode): StoredMode {
  return mode.format === 'DXGI_FORMAT_UNKNOWN' ? { ...mode, format: undefined } : mode;
}

export function buildList(formats: readonly Format[], modes: readonly StoredMode[], path: Path): ModeList {
  for (const [index, mode] of modes.entries()) checkRate(mode, path, index);
  return buildModeList(formats, modes.map(withoutUnknownFormat));
}

export function checkModeCount(list: ModeList, path: Path): ModeList {
  if (list.modeCount <= LIMITS.modes) return list;
  throw invalid(path, `holds ${list.modeCount} modes once formats are expanded. Give at most ${LIMITS.modes}`);
}

export function buildDesktopMode(mode: StoredMode, list: ModeList, path: Path): Mode {
  checkRate(mode, path);
  return completeDesktopMode(withoutUnknownFormat(mode), list);
}

function buildOutput(given: OutputDocument, defaultId: string, path: Path): Output {
  const { id = defaultId, formats = SDR_FORMATS } = given;
  // With `keep`, an output may have the default id of another place.
  if (id.length > LIMITS.idLength && id.replace(/\d+$/, '') !== defaultId.replace(/\d+$/, '')) {
    throw invalid([...path, 'id'], `is ${quote(id)}, which is too long. Give at most ${LIMITS.idLength} characters`);
  }
  const unknown = formats.indexOf('DXGI_FORMAT_UNKNOWN');
  if (unknown >= 0) throw invalid([...path, 'formats', unknown], 'is DXGI_FORMAT_UNKNOWN. Give a real format');
  if (given.primary && !given.desktopMode) {
    throw invalid([...path, 'primary'], 'is true but the output has no desktopMode. Give it one, or drop primary');
  }
  const modesPath = [...path, 'modes'];
  const list = checkModeCount(buildList(distinct(formats), given.modes, modesPath), modesPath);
  return {
    id,
    name: given.name,
    reportedName: given.reportedName,
    list,
    desktopMode: given.desktopMode && buildDesktopMode(given.desktopMode, list, [...path, 'desktopMode']),
    primary: given.primary ?? false,
    available: given.available ?? true,
    unavailableBy: given.available === false ? given.unavailableBy : undefined,
    vanished: (given.available === false && given.vanished) || undefined,
    maxWidth: given.maxWidth,
    maxHeight: given.maxHeight,
    createsModes: given.createsModes,
    stereoEnabled: given.stereoEnabled ?? true,
    hdr: given.hdr,
    d3d9Formats: given.d3d9Formats && distinct(given.d3d9Formats),
  };
}

function buildAdapter(given: AdapterDocument, outputs: Output[], path: Path): Adapter {
  for (const [index, format] of (given.scanOutFormats ?? []).entries()) {
    if (DISPLAY_FORMATS.includes(format)) continue;
    const detail = `is ${format}, which no device scans out. Give only ${DISPLAY_FORMATS.join(', ')}`;
    throw invalid([...path, 'scanOutFormats', index], detail);
  }
  return {
    description: given.description,
    featureLevel: given.featureLevel ?? 'D3D_FEATURE_LEVEL_11_0',
    scanOutFormats: given.scanOutFormats && distinct(given.scanOutFormats),
    outputs,
  };
}

/** If no output is primary, the first on the desktop becomes so; one that declined, only if all did. */
export function withPrimary(profile: Profile, declined: ReadonlySet<Output> = new Set()): Profile {
  const onDesktop = outputsOf(profile).filter(({ desktopMode }) => desktopMode !== undefined);
  if (onDesktop.some(({ primary }) => primary)) return profile;
  const first = onDesktop.find((output) => !declined.has(output)) ?? onDesktop[0];
  return mapOutputs(profile, (output) => (output === first ? { ...output, primary: true } : output));
}

/** Throws a Problem if the document cannot be the profile `id`. */
export function buildProfile(id: string, document: ProfileDocument): Profile {
  readId({ id });
  if (document.id !== undefined && document.id !== id) {
    throw invalid(['id'], `is ${quote(document.id)} but the path has ${quote(id)}. Make them equal, or leave id out`);
  }
  const { name, labels = {}, drained = false } = document;
  checkLabels(labels);
  const count = document.adapters.reduce((sum, { outputs }) => sum + outputs.length, 0);
  if (count === 0 || count > LIMITS.outputs) {
    throw invalid(['adapters'], `hold ${count} outputs. Give 1 to ${LIMITS.outputs}`);
  }

  const built: Output[] = [];
  const declined = new Set<Output>();
  function addOutput(given: OutputDocument, path: Path): Output {
    const output = buildOutput(given, defaultOutputId(id, built.length), path);
    if (built.some((other) => other.id === output.id)) {
      throw invalid([...path, 'id'], `is ${quote(output.id)}, as an earlier output's is. Give each its own`);
    }
    if (output.primary && built.some(({ primary }) => primary)) {
      throw invalid([...path, 'primary'], 'is true, as it is for an earlier output. Mark only one');
    }
    if (given.primary === false) declined.add(output);
    built.push(output);
    return output;
  }

  const adapters = document.adapters.map((adapter, a) => {
    const outputs = adapter.outputs.map((output, o) => addOutput(output, ['adapters', a, 'outputs', o]));
    return buildAdapter(adapter, outputs, ['adapters', a]);
  });
  return withPrimary(
    { id, name, labels, drained, awaitsOutput: document.awaitsOutput || undefined, adapters },
    declined,
  );
}
