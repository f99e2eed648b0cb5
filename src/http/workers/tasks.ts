/** From the bytes of a write to what it stores. */
import type { Format } from '../../modes/dxgi-formats.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import { buildList, buildProfile, readProfileDocument } from '../../profile/build.ts';
import type { Profile } from '../../profile/profile.ts';
import { NewModes } from '../../schema/profile.ts';
import { reader } from '../../schema/reader.ts';
import { type Imported, type ImportOptions, importFile } from '../../sources/import-file.ts';
import { type BodyHeaders, parseBody, required } from '../json-body.ts';

const readNewModes = reader(NewModes);

export function profileInBody(bytes: Buffer, headers: BodyHeaders, id: string): Profile {
  return buildProfile(id, readProfileDocument(required(parseBody(headers, bytes))));
}

export function listInBody(bytes: Buffer, headers: BodyHeaders, formats: readonly Format[]): ModeList {
  return buildList(formats, readNewModes(required(parseBody(headers, bytes))).modes, ['modes']);
}

export function profileInFile(bytes: Buffer, options: ImportOptions): Imported {
  return importFile(bytes, options);
}

const module = import.meta.url;
export const READ_PROFILE = { module, run: profileInBody };
export const READ_LIST = { module, run: listInBody };
export const READ_FILE = { module, run: profileInFile };
