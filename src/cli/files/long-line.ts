/**
 * A profile on one line of an export can be longer than a string may be. This takes the modes out of each output as
 * the line goes by, so that only one output's JSON is in memory at a time.
 */

import { type ImportQuery, importProfile, type Naming } from '../../calls/import.ts';
import type { ModeList } from '../../modes/mode-list.ts';
import { messageOf } from '../../problems.ts';
import { buildProfile, readProfileDocument } from '../../profile/build.ts';
import { mapOutputs, type Output, outputsOf } from '../../profile/profile.ts';
import { parseJson } from '../../schema/json.ts';
import type { OutputDocument } from '../../schema/profile.ts';
import { decodeText } from '../../schema/text.ts';
import type { Imported } from '../../sources/import-file.ts';

/** The profile, `adapters`, an adapter, `outputs`, and then an output. */
const OUTPUT_DEPTH = 5;

const [QUOTE, BACKSLASH, OPEN_ARRAY, CLOSE_ARRAY, OPEN_OBJECT, CLOSE_OBJECT] = Buffer.from('"\\[]{}');

/** JSON that reads the same in any encoding that the rest of the line may have. */
function asciiJson(value: unknown): Buffer {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return Buffer.from(JSON.stringify(value).replace(/[\u0080-\uffff]/g, escaped));
}

export class LongLine {
  /** The line so far, with no modes in its outputs. */
  private readonly frame: Buffer[] = [];
  private readonly lists: ModeList[] = [];
  /** The output that has begun, if any. */
  private output: Buffer[] | undefined;
  private fault: Error | undefined;
  private depth = 0;
  private inString = false;
  private afterBackslash = false;

  push(bytes: Buffer): void {
    let start = 0;
    for (let at = 0; at < bytes.length && this.fault === undefined; at++) {
      const byte = bytes[at];
      if (this.afterBackslash) this.afterBackslash = false;
      else if (byte === QUOTE) this.inString = !this.inString;
      else if (this.inString) this.afterBackslash = byte === BACKSLASH;
      else if ((byte === OPEN_OBJECT || byte === OPEN_ARRAY) && ++this.depth === OUTPUT_DEPTH) {
        this.frame.push(Buffer.from(bytes.subarray(start, at)));
        [this.output, start] = [[], at];
      } else if ((byte === CLOSE_OBJECT || byte === CLOSE_ARRAY) && this.depth-- === OUTPUT_DEPTH) {
        this.takeModes(Buffer.concat([...(this.output ?? []), bytes.subarray(start, at + 1)]));
        [this.output, start] = [undefined, at + 1];
      }
    }
    if (this.fault === undefined) (this.output ?? this.frame).push(bytes.subarray(start));
  }

  /** What `importProfile` would make of the whole line. */
  import(query: ImportQuery, naming: Naming): Imported {
    if (this.fault) throw this.fault;
    const imported = importProfile(Buffer.concat(this.frame), query, naming);
    if (outputsOf(imported.profile).length !== this.lists.length) throw new Error('The line has a member twice.');
    const lists = this.lists.values();
    return {
      ...imported,
      profile: mapOutputs(imported.profile, (each) => ({ ...each, list: lists.next().value as ModeList })),
    };
  }

  private takeModes(json: Buffer): void {
    try {
      const { adapters } = readProfileDocument({ adapters: [{ outputs: [parseJson(decodeText(json).text)] }] });
      const given = adapters[0]?.outputs[0] as OutputDocument;
      const alone = buildProfile('alone', { adapters: [{ outputs: [{ ...given, id: undefined }] }] });
      // What a desktop mode leaves open is filled in from the modes.
      const { list, desktopMode } = outputsOf(alone)[0] as Output;
      this.lists.push(list);
      this.frame.push(asciiJson({ ...given, desktopMode, modes: [] }));
    } catch (error) {
      const detail = messageOf(error).replace(/^adapters\W0\W+outputs\W0\W+/, '');
      this.fault = new Error(`In output ${this.lists.length}, counted from 0: ${detail}`);
    }
  }
}
