import { expect, it, vi } from 'vitest';
import { ordinary, urgent } from '../src/pacer.ts';

/** The test's own clock, so that a busy machine uses up no budget. */
let now = 0;

/** Each step outlasts a turn's budget. */
function* steps(name, count, order) {
  for (let step = 0; step < count; step++) {
    order.push(name);
    setImmediate(() => order.push('|'));
    now += 5;
    yield;
  }
}

it('gives urgent work every turn until it is done, and the other jobs one turn each', async () => {
  now = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const order = [];
  const start = (priority, name) => priority.slice().then(() => priority.run(steps(name, 2, order)));
  await Promise.all([start(ordinary, 'a'), start(ordinary, 'b'), start(urgent, 'U')]);
  expect(order.join('')).toBe('U|U|a|b|a|b|');
});
