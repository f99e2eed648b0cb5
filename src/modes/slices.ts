import { ModeList, modesPerRow } from './mode-list.ts';

const MODES_PER_SLICE = 512;

/** Cuts a list, between timings, into shorter ones whose modes follow each other as in the whole. */
export function* slicesOf(list: ModeList): Generator<ModeList> {
  for (let start = 0, end = 1, modes = 0; end <= list.rowCount; end++) {
    modes += modesPerRow(list.offer(end - 1));
    if (end < list.rowCount && (modes < MODES_PER_SLICE || list.sameTiming(end - 1, end))) continue;
    yield end - start === list.rowCount ? list : new ModeList(list.formats, list.offers, list.rows(start, end));
    [start, modes] = [end, 0];
  }
}
