import type { Display } from '../../modes/display.ts';

/** Outputs that create the same mode for any client, whatever they list. */
export interface CreatorGroup extends Pick<Display, 'maxWidth' | 'maxHeight'> {
  readonly slots: Set<number>;
}

/** The outputs that create modes, by their limits. */
export class Creators {
  readonly groups = new Map<string, CreatorGroup>();

  set(slot: number, display: Display | undefined, isMember: boolean): void {
    if (!display?.createsModes) return;
    const { maxWidth, maxHeight } = display;
    const key = `${maxWidth}x${maxHeight}`;
    const group = this.groups.get(key) ?? { maxWidth, maxHeight, slots: new Set() };
    if (isMember) group.slots.add(slot);
    else group.slots.delete(slot);
    if (group.slots.size > 0) this.groups.set(key, group);
    else this.groups.delete(key);
  }
}
