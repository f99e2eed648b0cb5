/** The file that `capture --record` writes and `verify` reads. */
import Type, { type Static } from 'typebox';
import { faultAt } from '../../schema/faults.ts';
import { parseJson } from '../../schema/json.ts';
import { closed, FeatureLevel, Mode, ModeRequest, uint } from '../../schema/mode.ts';
import { Profile } from '../../schema/profile.ts';
import { reader } from '../../schema/reader.ts';
import { decodeText } from '../../schema/text.ts';

export const RECORDING_VERSION = 1;

const HOW_TO_RECORD = 'Make a recording with modematch capture --record FILE.';

const CallSchema = closed({
  output: uint("The output's place in the profile, counted from 0 across all adapters."),
  request: ModeRequest,
  device: Type.Optional(FeatureLevel),
  answer: Type.Optional(Mode),
  error: Type.Optional(
    Type.String({ pattern: '^0[xX][89A-Fa-f][0-9A-Fa-f]{7}$', 'x-expected': 'a failing HRESULT such as "0x887A0002"' }),
  ),
});

const RecordingSchema = closed({
  version: uint("The version of the file's format."),
  profile: Profile,
  calls: Type.Array(CallSchema, { minItems: 1 }),
});

/** One call of FindClosestMatchingMode1, with either its answer or its error. */
export type Call = Static<typeof CallSchema>;
export type Recording = Static<typeof RecordingSchema>;

const readMembers = reader(RecordingSchema);

/** Comes before the schema, which another version's members would fail less helpfully. */
function checkVersion(json: unknown): void {
  const members = typeof json === 'object' && json !== null ? Object.entries(json) : [];
  const version: unknown = members.find(([name]) => name.toLowerCase() === 'version')?.[1];
  if (version === undefined) throw new Error(`The JSON has no version, so it is no recording. ${HOW_TO_RECORD}`);
  if (typeof version === 'number' && version !== RECORDING_VERSION) {
    const mend = 'Record again, or verify with the modematch that wrote the file';
    throw faultAt('body', ['version'], `is ${version} but this modematch reads ${RECORDING_VERSION}. ${mend}`);
  }
}

export function readRecording(bytes: Buffer): Recording {
  const { text } = decodeText(bytes);
  if (text.trim() === '') throw new Error(`The file is empty. ${HOW_TO_RECORD}`);
  const json = parseJson(text);
  checkVersion(json);
  const recording = readMembers(json);
  const outputs = recording.profile.adapters.flatMap((adapter) => adapter.outputs).length;
  for (const [index, { output, answer, error }] of recording.calls.entries()) {
    if (output >= outputs) {
      const detail = `is ${output} but the profile has ${outputs} output(s). Count from 0`;
      throw faultAt('body', ['calls', index, 'output'], detail);
    }
    if ((answer === undefined) === (error === undefined)) {
      const has = answer === undefined ? 'neither an answer nor an error' : 'both an answer and an error';
      throw faultAt('body', ['calls', index], `has ${has}. Give one of them`);
    }
  }
  return recording;
}

/** JSON with one call on each line, so that two recordings can be compared line by line. */
export function recordingText({ version, profile, calls }: Recording): string {
  const lines = calls.map((call) => JSON.stringify(call)).join(',\n');
  return `{"version":${version},\n"profile":${JSON.stringify(profile)},\n"calls":[\n${lines}\n]}\n`;
}
