/** `leases.claim`: what was asked, what was chosen and what the host made of it. The rest of a claim follows from those. */
import type { Mode, Timing } from '../../modes/mode.ts';
import type { MatchOptions } from '../../streaming/closest-match.ts';
import type { Choice } from '../../streaming/policies/policy.ts';
import { decodeMode, encodeMode, type ModeRecord } from './mode-record.ts';

export type OutputOptions = Omit<MatchOptions, 'alternatives' | 'explain'>;
export type Report = { readonly mode: Timing } | { readonly error: string };

export interface Grant {
  readonly outputId: string;
  readonly outputName: string | undefined;
  /** What the call that made the claim asked for. A resize leaves it alone. */
  readonly first: { readonly request: Mode; readonly options: OutputOptions };
  readonly request: Mode;
  readonly align: number;
  /** The lesser of the call's and the output's. */
  readonly maxWidth: number | undefined;
  readonly maxHeight: number | undefined;
  readonly choice: Choice;
  /** Drawn anew whenever the host has a mode to set. */
  readonly stamp: string;
  readonly report: Report | undefined;
}

type ClaimRecord = [
  outputId: string,
  request: ModeRecord,
  align: number,
  mode: ModeRecord,
  choice: Omit<Choice, 'mode'>,
  // Format 2 ends here.
  stamp?: string,
  firstRequest?: ModeRecord,
  firstOptions?: OutputOptions,
  host?: Partial<Pick<Grant, 'outputName' | 'maxWidth' | 'maxHeight' | 'report'>>,
];

/** So that a database of any encoding takes whatever a host reports. */
function asciiJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[^ -~]/g, escaped);
}

export function encodeClaim({ outputId, first, request, align, choice, stamp, ...host }: Grant): string {
  const { mode, rotated, hdr, created } = choice;
  return asciiJson([
    outputId,
    encodeMode(request),
    align,
    encodeMode(mode),
    { rotated, hdr, created },
    stamp,
    encodeMode(first.request),
    first.options,
    host,
  ] satisfies ClaimRecord);
}

export function decodeClaim(document: string): Grant {
  const [outputId, request, align, mode, choice, stamp = 'unstamped', first = request, options = { align }, host] =
    JSON.parse(document) as ClaimRecord;
  return {
    outputId,
    outputName: host?.outputName,
    first: { request: decodeMode(first), options },
    request: decodeMode(request),
    align,
    maxWidth: host?.maxWidth,
    maxHeight: host?.maxHeight,
    choice: { mode: decodeMode(mode), ...choice },
    stamp,
    report: host?.report,
  };
}
