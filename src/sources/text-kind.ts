import type { ProfileDocument } from '../schema/profile.ts';
import type { Warn } from './warnings.ts';

/** A kind of text that lists modes. It gets the text cleaned of all that a paste adds. */
export interface TextKind<Source extends string> {
  readonly source: Source;
  is(text: string): boolean;
  /** Tells a whole file from a few lines in its style, where `is` takes both. */
  isWhole?(text: string): boolean;
  /** True of a text that marks the file's ends itself. What looks like a fence between them is then none. */
  marksItsEnds?(text: string): boolean;
  /** Modes that are commented out are not lost. */
  readonly comments?: RegExp;
  read(text: string, warn: Warn): ProfileDocument;
}
