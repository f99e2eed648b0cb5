/** Waits on one replica for what another does. */
import { describe, expect, it, vi } from 'vitest';
import {
  claimHost,
  releaseClaim,
  renewClaim,
  reportDisplay,
  resizeClaim,
} from '../../../src/registry/leases/lease-edits.ts';
import { Wait } from '../../../src/registry/leases/wait.ts';
import * as poller from '../../../src/registry/poller.ts';
import { useEngines } from '../../support/engines.ts';
import { host, request } from '../../support/modes.ts';
import { follow, open } from '../../support/storage.ts';

const [WIDE, TALL] = [request('800x600@60'), request('600x800@60')];
const claim = (registry, ttl = 600) => claimHost(registry, 's', WIDE, {}, ttl);
const hostClaim = (registry, known = '', seconds = 0) => new Wait(registry, seconds).forOtherClaim('h', known);
const untilWaiting = ({ snapshot }) => vi.waitUntil(() => snapshot.leases.watchers.count > 0, 20_000);

describe.each(useEngines())('$engine', ({ newDatabase, sql }) => {
  /** A replica that `lags` never polls. */
  async function replicas({ lags = false } = {}) {
    const location = await newDatabase();
    await (await open(location)).putAll([host('h', ['800x600@60', '600x800@60'])]);
    const a = await follow(location);
    if (lags) vi.spyOn(poller, 'poll').mockResolvedValueOnce();
    return { location, a, b: await follow(location) };
  }

  it('carries a claim to its host, and the report back, with any text', async () => {
    const { a, b } = await replicas();
    const agent = hostClaim(b, (await hostClaim(b)).etag, 50);
    await untilWaiting(b);
    await claim(a);
    const caller = new Wait(a, 50).forDisplay('s');
    const { etag } = await agent;
    expect((await hostClaim(a)).etag).toBe(etag);
    await reportDisplay(b, 'h', etag, { error: '画面\0\ud800' });
    expect((await caller).display).toEqual({ error: '画面\0\ud800' });
  });

  it('never takes a host back to what a lagging replica remembers', async () => {
    const { a, b } = await replicas({ lags: true });
    await claim(a);
    const made = await hostClaim(a);
    expect((await hostClaim(b, made.etag)).etag).toBe(made.etag);
    await releaseClaim(a, 's');
    expect((await hostClaim(b)).claim).toBeUndefined();
  });

  it('gives no display that a resize on another replica has removed', async () => {
    const { a, b } = await replicas({ lags: true });
    await claim(b);
    await reportDisplay(b, 'h', (await hostClaim(b)).etag, { mode: WIDE });
    await resizeClaim(a, 's', TALL, {});
    expect(await new Wait(b, 0.1).forDisplay('s')).toMatchObject({ mode: { width: 600 }, display: undefined });
  });

  it('tells of no expiry that a renewal on another replica has put off', async () => {
    const { a, b } = await replicas({ lags: true });
    await claim(a, 2);
    const { etag } = await hostClaim(b);
    const agent = hostClaim(b, etag, 3);
    await untilWaiting(b);
    await renewClaim(a, 's', 600);
    expect((await agent).etag).toBe(etag);
  });

  it('refuses to answer from memory while it cannot read the database', async () => {
    const { location, b } = await replicas();
    await sql(location, 'alter table lease_writes rename to away');
    await expect(hostClaim(b)).rejects.toMatchObject({ reason: 'database-unavailable' });
  });

  it('reads the database once for hosts that ask together', async () => {
    const { b } = await replicas({ lags: true });
    const refresh = vi.spyOn(b.storage, 'leasesAfter');
    await Promise.all(Array.from({ length: 100 }, () => hostClaim(b)));
    expect(refresh).toHaveBeenCalledOnce();
  });
});
