import { setFlagsFromString } from 'node:v8';

/** Fits V8's garbage collector to a large heap that changes little. docs/performance.md tells what this gains. */
export function tuneCollector(): void {
  // A search that pauses can make V8 take its garbage for long-lived, and put all later searches' in the old heap.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // By default the heap may grow to four times what is alive before it is collected.
  setFlagsFromString('--heap-growing-percent=40');
}
