/** `leases.claim`: what was asked and what was chosen. The rest of a match follows from those. */
import type { Mode } from '../../modes/mode.ts';
import type { Choice } from '../../streaming/policies/policy.ts';
import { decodeMode, encodeMode, type ModeRecord } from './mode-record.ts';

export interface Grant {
  readonly outputId: string;
  readonly request: Mode;
  readonly align: number;
  readonly choice: Choice;
}

type ClaimRecord = [
  outputId: string,
  request: ModeRecord,
  align: number,
  mode: ModeRecord,
  options: Omit<Choice, 'mode'>,
];

export function encodeClaim({ outputId, request, align, choice: { mode, rotated, hdr, created } }: Grant): string {
  return JSON.stringify([
    outputId,
    encodeMode(request),
    align,
    encodeMode(mode),
    { rotated, hdr, created },
  ] satisfies ClaimRecord);
}

export function decodeClaim(document: string): Grant {
  const [outputId, request, align, mode, options] = JSON.parse(document) as ClaimRecord;
  return { outputId, request: decodeMode(request), align, choice: { mode: decodeMode(mode), ...options } };
}
