/** What the Wayland tools have in common: each prints its outputs as text, or on request as JSON. */

import { hertz } from '../../../modes/rate.ts';
import { Problem } from '../../../problems.ts';
import type { Warn } from '../../warnings.ts';
import { type ListedMode, type ListedOutput, lastListing, listingDocument, type Tool } from '../listing.ts';
import { type Section, sectionsOf } from '../sections.ts';
import { objectsIn } from './json.ts';

export interface WaylandTool {
  readonly source: Tool['source'];
  /** What to send if no output has a mode. */
  readonly mend: string;
  readonly text: {
    readonly mark: RegExp;
    readonly heading: RegExp;
    outputs(section: Section, warn: Warn): ListedOutput[];
  };
  readonly json: {
    readonly mark: RegExp;
    outputs(object: unknown, warn: Warn): ListedOutput[];
  };
}

/** hyprctl lists two decimals, and gives the current mode with five. */
const SAME_RATE_HZ = 0.0051;

/** Room for the most modes that a file may give, in the wordiest layout. */
const MAX_WORDS = 1_000_000;

/** The readers keep an object for each line, mode and word. Within the size limit, millions would fill the heap. */
function refuseFlood(text: string): void {
  const word = /[^\s,]+/g;
  for (let count = 1; word.test(text); count++) {
    if (count <= MAX_WORDS) continue;
    throw new Problem('unreadable-file', `The text has more than ${MAX_WORDS} words. Send the listing alone.`);
  }
}

/** wl_output.transform by its name: "90", "flipped-270" and so on. */
export function isSideways(transform = ''): boolean {
  return /(90|270)$/.test(transform);
}

/** Marks the current mode. A custom mode is in no list, and a headless output has no other. */
export function withCurrent(modes: readonly ListedMode[], current: ListedMode | undefined): readonly ListedMode[] {
  if (!current) return modes;
  const distance = ({ width, height, rate }: ListedMode): number =>
    width === current.width && height === current.height && rate && current.rate
      ? Math.abs(hertz(rate) - hertz(current.rate))
      : Number.POSITIVE_INFINITY;
  const listed = modes.find((mode) => distance(mode) === 0) ?? modes.find((mode) => distance(mode) <= SAME_RATE_HZ);
  return [{ ...(listed ?? current), current: true }, ...modes];
}

/** One tool for each layout, so that a paste with both counts as two listings. */
export function waylandTools({ source, mend, text, json }: WaylandTool): [text: Tool, json: Tool] {
  function layout(mark: RegExp, outputsIn: (whole: string, warn: Warn) => Iterable<ListedOutput>): Tool {
    function outputs(whole: string, warn: Warn): ListedOutput[] {
      refuseFlood(whole);
      return lastListing(
        outputsIn(whole, warn),
        ({ name }) => name,
        ({ modes }) => modes.length > 0,
        warn,
      );
    }
    const read: Tool['read'] = (whole, warn) => listingDocument(outputs(whole, warn), mend, warn);
    return { source, mark, is: (whole) => mark.test(whole), outputs, read };
  }
  return [
    layout(text.mark, function* (whole, warn) {
      for (const section of sectionsOf(whole, text.heading)) yield* text.outputs(section, warn);
    }),
    layout(json.mark, function* (whole, warn) {
      for (const object of objectsIn(whole, json.mark)) yield* json.outputs(object, warn);
    }),
  ];
}
