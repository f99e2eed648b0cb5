import type { Display } from '../../modes/display.ts';
import type { Step } from '../../modes/explain.ts';
import type { FeatureLevel } from '../../modes/formats.ts';
import type { Mode, Timing } from '../../modes/mode.ts';

export const HDR_WISHES = ['require', 'prefer', 'off'] as const;
export type HdrWish = (typeof HDR_WISHES)[number];

export interface PolicyOptions {
  /** Stands for pConcernedDevice. */
  readonly device?: FeatureLevel;
  readonly maxWidth?: number;
  readonly maxHeight?: number;
  /** The picture's sides must be multiples of this. */
  readonly align?: number;
  /** The host can turn its display. */
  readonly rotate?: boolean;
  /** Stands in for a format. */
  readonly hdr?: HdrWish;
  readonly alternatives?: number;
}

/** What an encoder takes. */
export type Limits = Pick<PolicyOptions, 'maxWidth' | 'maxHeight' | 'align'>;

export interface Choice {
  /** As the output lists it. */
  readonly mode: Mode;
  /** The output does not list it, and must make it. */
  readonly created?: true;
  /** With `rotate`: whether the display must be turned. */
  readonly rotated?: boolean;
  /** With `hdr`: whether the stream is HDR. */
  readonly hdr?: boolean;
}

export interface Policy {
  /** Chooses modes for a request, best first: none, or the answer and any alternatives. Adds to `steps` if given. */
  choose(display: Display, request: Mode, options: PolicyOptions, steps?: Step[]): Choice[];
  /** False if no output could answer with this picture. What is refused at the client's rate is refused at all rates. */
  mayChoose(width: number, height: number, hz: number, client: Timing, options: PolicyOptions): boolean;
}

/** The client's screen as an encoder takes it: its sides rounded down to multiples of `align`. 0 stays open. */
export function aligned<Screen extends Timing>(screen: Screen, align = 1): Screen {
  if (align === 1 || screen.width === 0) return screen;
  const down = (side: number): number => Math.max(align, side - (side % align));
  return { ...screen, width: down(screen.width), height: down(screen.height) };
}

function lesserOf(a: number | undefined, b: number | undefined): number | undefined {
  return a === undefined || b === undefined ? (a ?? b) : Math.min(a, b);
}

/** Of two limits on a side, the smaller counts. */
export function withinLimitsOf(
  { maxWidth, maxHeight }: Pick<PolicyOptions, 'maxWidth' | 'maxHeight'>,
  options: PolicyOptions,
): PolicyOptions {
  if (maxWidth === undefined && maxHeight === undefined) return options;
  return {
    ...options,
    maxWidth: lesserOf(maxWidth, options.maxWidth),
    maxHeight: lesserOf(maxHeight, options.maxHeight),
  };
}

/** The picture that the client is sent. */
export function pictureOf({ mode, rotated }: Choice): Mode {
  return rotated ? { ...mode, width: mode.height, height: mode.width } : mode;
}

/** Whether the encoder takes a picture of this size. */
export function isEncodable(width: number, height: number, options: PolicyOptions): boolean {
  const { maxWidth = width, maxHeight = height, align } = options;
  return width <= maxWidth && height <= maxHeight && (align === undefined || (width % align) + (height % align) === 0);
}
