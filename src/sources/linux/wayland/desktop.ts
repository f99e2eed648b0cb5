/** What a desktop on Wayland is: how to tell it, how its tool's listings read, and the commands that change it. */
import type { Timing } from '../../../modes/mode.ts';
import { hertz } from '../../../modes/rate.ts';
import { Problem } from '../../../problems.ts';
import type { LiveOutput, Place, Run, System } from '../../system.ts';
import { unheard, type Warn } from '../../warnings.ts';
import { type ListedMode, type ListedOutput, lastListing, listingDocument, type Tool } from '../listing.ts';
import { liveOutput } from '../live.ts';
import { type Section, sectionsOf } from '../sections.ts';
import { objectsIn } from './json.ts';

export type Environment = Readonly<Record<string, string | undefined>>;
/** A tool and its arguments. */
export type Command = readonly [tool: string, ...args: string[]];

/** What a desktop's module gives. */
interface Definition<Source extends string> extends Omit<System, 'outputs'> {
  fits(env: Environment): boolean;
  /** Names the state file, if the desktop's name and WAYLAND_DISPLAY do not. */
  sessionName?(env: Environment): string;
  listing(run: Run): Promise<string>;
  readonly source: Source;
  /** What people are asked to run for a listing. */
  readonly listCommand: string;
  /** What to send if no output has a mode, if not that listing. */
  readonly mend?: string;
  /** The tool prints its outputs as text, or on request as JSON. */
  readonly text: { readonly mark: RegExp; outputs(text: string, warn: Warn): Iterable<ListedOutput> };
  readonly json: { readonly mark: RegExp; outputs(object: unknown, warn: Warn): ListedOutput[] };
  /** For the script of the `xrandr` target, if the desktop makes modes. */
  readonly script?: {
    commands(output: LiveOutput, mode: Timing): Command[];
    /** What may keep them from working. */
    readonly caveat: string;
    isTooOld?(listing: string): boolean;
  };
}

export interface Desktop<Source extends string = string> extends Definition<Source>, Pick<System, 'outputs'> {
  /** One for each layout, so that a paste with both counts as two listings. */
  readonly tools: readonly Tool<Source>[];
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

/** Of a tool that may leave any of these out. */
export function placeOf(x: unknown, y: unknown, transform: string | undefined, scale: unknown): Place | undefined {
  return transform && Number(scale) > 0
    ? { x: Number(x) || 0, y: Number(y) || 0, transform, scale: Number(scale) }
    : undefined;
}

/** Reads a text that has a heading for each output. */
export function bySection(heading: RegExp, read: (section: Section, warn: Warn) => ListedOutput[]) {
  return function* (text: string, warn: Warn): Generator<ListedOutput> {
    for (const section of sectionsOf(text, heading)) yield* read(section, warn);
  };
}

export const isWayland = (env: Environment): boolean =>
  Boolean(env.WAYLAND_DISPLAY) || env.XDG_SESSION_TYPE === 'wayland';
export const isDesktop = (env: Environment, name: string): boolean =>
  Boolean(env.XDG_CURRENT_DESKTOP?.split(':').includes(name));

export function desktop<Source extends string>(definition: Definition<Source>): Desktop<Source> {
  const { source, text, json, listCommand, mend = `Send all that ${listCommand} prints` } = definition;
  function layout(mark: RegExp, outputsIn: (whole: string, warn: Warn) => Iterable<ListedOutput>): Tool<Source> {
    function outputs(whole: string, warn: Warn): ListedOutput[] {
      refuseFlood(whole);
      return lastListing(
        outputsIn(whole, warn),
        ({ name }) => name,
        ({ modes }) => modes.length > 0,
        warn,
      );
    }
    const read: Tool<Source>['read'] = (whole, warn) => listingDocument(outputs(whole, warn), mend, warn);
    return { source, mark, is: (whole) => mark.test(whole), outputs, read };
  }
  const asText = layout(text.mark, text.outputs);
  const asJson = layout(json.mark, function* (whole, warn) {
    for (const object of objectsIn(whole, json.mark)) yield* json.outputs(object, warn);
  });
  async function outputs(run: Run): Promise<LiveOutput[]> {
    const printed = await definition.listing(run);
    return (asJson.is(printed) ? asJson : asText).outputs(printed, unheard).map(liveOutput);
  }
  return { ...definition, tools: [asText, asJson], outputs };
}
