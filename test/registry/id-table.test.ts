import fc from 'fast-check';
import { expect, it } from 'vitest';
import { IdTable } from '../../src/registry/id-table.ts';

it('holds what a Map holds, through growth and deletions', () => {
  const ids = Array.from({ length: 200 }, (_, n) => `host-${n}`);
  const property = fc.property(fc.array(fc.constantFrom(...ids), { maxLength: 1000, size: 'max' }), (toggled) => {
    const [table, map] = [new IdTable(), new Map()];
    for (const id of toggled) {
      expect(table.delete(id)).toBe(map.get(id));
      if (!map.delete(id)) table.add(map.set(id, { id }).get(id));
    }
    expect([table.size, ids.map((id) => table.get(id))]).toEqual([map.size, ids.map((id) => map.get(id))]);
  });
  fc.assert(property, { seed: 8, numRuns: 50 });
});
