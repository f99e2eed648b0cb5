import type { Display } from '../../modes/display.ts';
import type { Step } from '../../modes/explain.ts';
import type { FeatureLevel } from '../../modes/formats.ts';
import type { Mode } from '../../modes/mode.ts';

export interface PolicyOptions {
  /** Stands for pConcernedDevice. */
  readonly device?: FeatureLevel;
  readonly maxWidth?: number;
  readonly maxHeight?: number;
  readonly alternatives?: number;
}

/** Chooses modes for a request, best first: none, or the answer and any alternatives. Adds to `steps` if given. */
export type Choose = (display: Display, request: Mode, options: PolicyOptions, steps?: Step[]) => Mode[];
