/** Hosts taken with a label and If-Match, by many callers at once on real replicas. */
import { describe, expect, it } from 'vitest';
import { useEngines } from '../support/engines.ts';
import { call, get } from '../support/http.ts';
import { hostJson } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { runCli, serverForTest } from '../support/process.ts';

const [HOSTS, CALLERS] = [100, 50];

async function claimOne(replica, stream) {
  for (let tries = 1; ; tries++) {
    const query = `client=1080p-tv&selector=!stream&limit=1&spread=${stream}.${tries}`;
    const [{ profileId, etag }] = (await get(replica, `/closest-matches?${query}`)).matches;
    const { status } = await call(
      replica,
      'PATCH',
      `/profiles/${profileId}`,
      { labels: { stream } },
      { 'if-match': etag },
    );
    if (status === 200) return { profileId, stream, tries };
    expect(status).toBe(412);
  }
}

describe.skipIf(!FULL)('conditional patches', () => {
  it.each(useEngines())('give no host twice on $engine, in fewer than two tries each', async ({ newDatabase }) => {
    const env = { DATABASE_URL: await newDatabase() };
    const hosts = Array.from({ length: HOSTS }, (_, n) => JSON.stringify({ id: `host-${n}`, ...hostJson() }));
    expect((await runCli(['import', '-'], { env, input: hosts.join('\n') })).code).toBe(0);
    const replicas = await Promise.all([serverForTest({ env }), serverForTest({ env })]);
    const orders = await Promise.all(replicas.map((each) => get(each, '/closest-matches?client=1080p-tv&spread=a')));
    expect(orders[0]).toEqual(orders[1]);

    const claims = await Promise.all(
      Array.from({ length: CALLERS }, (_, n) => claimOne(replicas[n % 2], `stream-${n}`)),
    );

    const claimed = Object.fromEntries(claims.map(({ profileId, stream }) => [profileId, stream]));
    expect(Object.keys(claimed)).toHaveLength(CALLERS);
    expect(claims.reduce((sum, { tries }) => sum + tries, 0) / CALLERS).toBeLessThan(2);
    for (const replica of replicas) {
      const stored = async () =>
        (await get(replica, '/profiles?selector=stream')).items.map(({ id, labels }) => [id, labels.stream]);
      await expect.poll(async () => Object.fromEntries(await stored()), { timeout: 10_000 }).toEqual(claimed);
    }
  });
});
