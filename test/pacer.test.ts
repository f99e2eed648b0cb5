import { expect, it } from 'vitest';
import { ordinary, urgent } from '../src/pacer.ts';

/** Each step outlasts a turn's budget. */
function* steps(name, count, order) {
  for (let step = 0; step < count; step++) {
    order.push(name);
    setImmediate(() => order.push('|'));
    for (const end = performance.now() + 5; performance.now() < end; );
    yield;
  }
}

it('gives urgent work every turn until it is done, and the other jobs one turn each', async () => {
  const order = [];
  const start = (priority, name) => priority.slice().then(() => priority.run(steps(name, 2, order)));
  await Promise.all([start(ordinary, 'a'), start(ordinary, 'b'), start(urgent, 'U')]);
  expect(order.join('')).toBe('U|U|a|b|a|b|');
});
