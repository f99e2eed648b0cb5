/** Refuses a write while there is still memory to go on serving, to delete, and to start again. */
import { constants, type NodeGCPerformanceDetail, type PerformanceEntry, PerformanceObserver } from 'node:perf_hooks';
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { ModeList } from '../../modes/mode-list.ts';
import { Problem } from '../../problems.ts';

/**
 * The shares of the limit that writes may fill. Patches that add long labels may go further, and others always pass.
 * A fresh load has the highest share, since it holds the old state of what has changed beside the new.
 */
const CEILINGS = { put: 0.7, patch: 0.8, load: 0.85 };
/** A row, its size, and their entries in the search's indexes. */
const ROW_BYTES = 64;
/** Twice the heap that JSON.parse can make of a byte that `parseJson` lets through. A full heap cannot stop it. */
const HEAP_PER_BODY_BYTE = 24;
/** A forced collection stops the event loop, so the next waits this many times as long as the last one took. */
const REST_PER_PAUSE = 50;
const MIB = 2 ** 20;
const MORE_MEMORY = 'raise --max-old-space-size in NODE_OPTIONS';

/** V8's own figure includes the young generation, which holds nothing for long and would swamp a small limit. */
function heapLimit(): number {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const given = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=([1-9]\d*)/g)].at(-1)?.[1];
  return given ? Number(given) * MIB : getHeapStatistics().heap_size_limit;
}

/** With garbage. Mode lists lie outside the heap and are counted too, so that one limit bounds the process. */
function bytesInUse(): number {
  const { used_heap_size, external_memory } = getHeapStatistics();
  return used_heap_size + external_memory;
}

function isFullCollection(entry: PerformanceEntry & { readonly detail?: NodeGCPerformanceDetail }): boolean {
  return entry.detail?.kind === constants.NODE_PERFORMANCE_GC_MAJOR;
}

function collectGarbage(): void {
  setFlagsFromString('--expose-gc');
  // The second collection waits for the buffers that the first has freed.
  runInNewContext('gc(); gc();');
}

/** Goes by what was in use after the last full collection. V8 starts the next one well before the heap is full. */
export class MemoryGuard {
  readonly limit = heapLimit();
  private liveBytes = bytesInUse();
  private restsUntil = 0;
  private readonly collections = new PerformanceObserver((list) => {
    if (list.getEntries().some(isFullCollection)) this.liveBytes = bytesInUse();
  });

  constructor() {
    this.collections.observe({ type: 'gc' });
  }

  hasRoom(use: keyof typeof CEILINGS, needed = 0): boolean {
    const fits = (): boolean => this.liveBytes + needed <= CEILINGS[use] * this.limit;
    if (!fits()) this.measure();
    return fits();
  }

  /** Throws a Problem unless there is room for a write that brings these lists. */
  check(write: 'put' | 'patch', lists: readonly ModeList[] = []): void {
    const needed = ROW_BYTES * lists.reduce((rows, { rowCount }) => rows + rowCount, 0);
    if (this.hasRoom(write, needed)) return;
    const [live, more, limit] = [this.liveBytes, needed, this.limit].map((bytes) => Math.ceil(bytes / MIB));
    const state = `The replica holds ${live} MiB and this write adds ${more}, but writes may fill only`;
    const mend = `Delete profiles, or ${MORE_MEMORY}`;
    throw new Problem('insufficient-memory', `${state} ${100 * CEILINGS[write]}% of its ${limit} MiB. ${mend}.`);
  }

  /** The refusal for a body so long that reading it could abort the process, on whichever thread. */
  refusalOfBody(bytes: number): Problem | undefined {
    const most = Math.floor(this.limit / HEAP_PER_BODY_BYTE);
    if (bytes <= most) return undefined;
    const detail = `The body is over ${most} bytes, which is all that a heap of ${Math.ceil(this.limit / MIB)} MiB can read.`;
    return new Problem('insufficient-memory', `${detail} Send less, or ${MORE_MEMORY}.`);
  }

  /** Lets the next write find at once what a deletion has freed. */
  noteDeletion(): void {
    this.restsUntil = 0;
  }

  close(): void {
    this.collections.disconnect();
  }

  /** The last figure may hold what has become garbage since. */
  private measure(): void {
    const start = performance.now();
    if (start < this.restsUntil) return;
    collectGarbage();
    this.liveBytes = bytesInUse();
    this.restsUntil = start + REST_PER_PAUSE * (performance.now() - start);
  }
}
