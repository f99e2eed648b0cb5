/** `profiles.document`: a profile with SDK numbers for names, and a hash for each mode list. */
import { D3D9_FORMATS, type D3d9DisplayFormat } from '../../modes/d3d9-formats.ts';
import { FORMATS } from '../../modes/dxgi-formats.ts';
import { FEATURE_LEVELS } from '../../modes/formats.ts';
import type { Mode } from '../../modes/mode.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import type { Output, Profile } from '../../profile/profile.ts';
import { interning } from '../interning.ts';
import { decodeMode, encodeMode, type ModeRecord, nameOf, namesOf } from './mode-record.ts';

/** A member that is undefined is left out. An ETag is a digest of this, so a new member must be undefined by default. */
interface OutputRecord extends Omit<Output, 'list' | 'desktopMode' | 'd3d9Formats'> {
  readonly list: string;
  readonly desktopMode: ModeRecord | undefined;
  readonly d3d9Formats: number[] | undefined;
}

export interface ProfileRecord {
  readonly name?: string;
  readonly labels: Record<string, string>;
  readonly drained?: true;
  readonly awaitsOutput?: true;
  readonly adapters: {
    readonly description?: string;
    readonly featureLevel: number;
    readonly scanOutFormats?: number[];
    readonly outputs: OutputRecord[];
  }[];
}

export function encodeProfile(
  { name, labels, drained, awaitsOutput, adapters }: Profile,
  hashOf: (list: ModeList) => string,
): string {
  const encodeOutput = (output: Output): OutputRecord => ({
    id: output.id,
    name: output.name,
    list: hashOf(output.list),
    desktopMode: output.desktopMode && encodeMode(output.desktopMode),
    primary: output.primary,
    available: output.available,
    stereoEnabled: output.stereoEnabled,
    hdr: output.hdr,
    d3d9Formats: output.d3d9Formats?.map(D3D9_FORMATS.numberOf),
    reportedName: output.reportedName,
    unavailableBy: output.unavailableBy === 'host' ? 'host' : undefined,
    vanished: output.vanished,
    maxWidth: output.maxWidth,
    maxHeight: output.maxHeight,
    createsModes: output.createsModes,
  });
  return JSON.stringify({
    name,
    labels,
    drained: drained || undefined,
    awaitsOutput,
    adapters: adapters.map((adapter) => ({
      description: adapter.description,
      featureLevel: FEATURE_LEVELS.numberOf(adapter.featureLevel),
      scanOutFormats: adapter.scanOutFormats?.map(FORMATS.numberOf),
      outputs: adapter.outputs.map(encodeOutput),
    })),
  } satisfies ProfileRecord);
}

export function listHashes(record: ProfileRecord): string[] {
  return record.adapters.flatMap(({ outputs }) => outputs.map(({ list }) => list));
}

export type ProfileDecoder = (id: string, record: ProfileRecord, listOf: (hash: string) => ModeList) => Profile;

export function profileDecoder(): ProfileDecoder {
  const [sharedMode, sharedText] = [interning<Mode>(), interning<string>()];
  const text = (value: string | undefined): string | undefined => value && sharedText(value, () => value);

  function decodeOutput(record: OutputRecord, list: ModeList): Output {
    const desktop = record.desktopMode;
    return {
      id: record.id,
      name: text(record.name),
      reportedName: text(record.reportedName),
      list,
      desktopMode: desktop && sharedMode(desktop.join(), () => decodeMode(desktop)),
      primary: record.primary,
      available: record.available,
      unavailableBy: record.available ? undefined : (record.unavailableBy ?? 'operator'),
      vanished: record.vanished,
      maxWidth: record.maxWidth,
      maxHeight: record.maxHeight,
      createsModes: record.createsModes,
      stereoEnabled: record.stereoEnabled,
      hdr: record.hdr,
      d3d9Formats: record.d3d9Formats && (namesOf(D3D9_FORMATS, record.d3d9Formats) as D3d9DisplayFormat[]),
    };
  }

  return (id, { name, labels, drained = false, awaitsOutput, adapters }, listOf) => ({
    id,
    name: text(name),
    labels,
    drained,
    awaitsOutput,
    adapters: adapters.map((adapter) => ({
      description: text(adapter.description),
      featureLevel: nameOf(FEATURE_LEVELS, adapter.featureLevel),
      scanOutFormats: adapter.scanOutFormats && namesOf(FORMATS, adapter.scanOutFormats),
      outputs: adapter.outputs.map((output) => decodeOutput(output, listOf(output.list))),
    })),
  });
}
