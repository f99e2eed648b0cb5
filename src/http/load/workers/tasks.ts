/** The functions that a thread can run. They take and give plain data, Buffers and ModeLists. */
import type { Format } from '../../../modes/dxgi-formats.ts';
import type { ModeList } from '../../../modes/mode-list.ts';
import { buildList, buildProfile, readProfileDocument } from '../../../profile/build.ts';
import type { Profile } from '../../../profile/profile.ts';
import { NewModes } from '../../../schema/profile.ts';
import { reader } from '../../../schema/reader.ts';
import { type BodyHeaders, parseBody, required } from '../../input/json-body.ts';

export { adviseOutput } from '../../../calls/advise.ts';
export { importProfile } from '../../../calls/import.ts';

const readNewModes = reader(NewModes);

export function profileInBody(bytes: Buffer, headers: BodyHeaders, id: string): Profile {
  return buildProfile(id, readProfileDocument(required(parseBody(headers, bytes))));
}

export function listInBody(bytes: Buffer, headers: BodyHeaders, formats: readonly Format[]): ModeList {
  return buildList(formats, readNewModes(required(parseBody(headers, bytes))).modes, ['modes']);
}
