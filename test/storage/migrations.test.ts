import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readClaim } from '../../src/registry/leases/claims.ts';
import { claimHost, reportDisplay, resizeClaim } from '../../src/registry/leases/lease-edits.ts';
import { Wait } from '../../src/registry/leases/wait.ts';
import { openStorage } from '../../src/storage/open.ts';
import { useEngines } from '../support/engines.ts';
import { brief, request } from '../support/modes.ts';
import { FULL } from '../support/needs.ts';
import { documentsIn, follow, open, plain } from '../support/storage.ts';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const PROFILES = fixture('format-1.jsonl')
  .trim()
  .split('\n')
  // What an earlier release had as unavailable is the operator's.
  .map((line) => JSON.parse(line.replaceAll('"available":false', '"available":false,"unavailableBy":"operator"')));
/** As 0.2.0 gives them. */
const ETAGS = ['"1-99dd6623"', '"2-fcdfe7f2"', '"3-db10e3ad"'];

describe.each(useEngines())('$engine', ({ engine, newDatabase, sql }) => {
  const formatOf = async (location) => (await sql(location, 'select format from registry'))[0].format;
  async function databaseOf(format) {
    const location = await newDatabase();
    for (let each = 1; each <= format; each++)
      await sql(location, fixture(`format-${each}.${engine.toLowerCase()}.sql`));
    return location;
  }

  it.each([0, 1, 2])('migrates once from format %i when many open it together', async (format) => {
    const location = await databaseOf(format);
    await Promise.all(Array.from({ length: 6 }, () => open(location)));
    expect(await sql(location, 'select format from registry')).toEqual([{ format: 3 }]);
  });

  it('refuses a database from a newer release, at the start and while running', async () => {
    const location = await newDatabase();
    const storage = await open(location);
    await sql(location, 'update registry set format = 99');
    await expect(openStorage(location)).rejects.toThrow(/format 99, from a newer modematch.*Upgrade/);
    await expect(storage.putAll([plain('a')])).rejects.toThrow(/format 99/);
  });

  it.each([1, 2])('opens a database of format %i whole, and takes a claim in it', async (format) => {
    const location = await databaseOf(format);
    const storage = await open(location);
    expect(await documentsIn(storage)).toEqual(PROFILES);
    await expect(storage.putAll([plain('new', { id: 'every.member' })])).rejects.toMatchObject({
      reason: 'output-id-taken',
    });
    const registry = await follow(location);
    expect(PROFILES.map(({ id }) => registry.etagOf(registry.snapshot.profile(id)))).toEqual(ETAGS);
    expect((await claimHost(registry, 'c', request('800x600@60'), {}, 60)).created).toBe(true);
  });

  it('reads the claims and heartbeats of format 2', async () => {
    const { snapshot } = await follow(await databaseOf(2));
    const { mode, client, ...claim } = readClaim(snapshot, 'stream-1');
    expect([brief(mode), brief(client), snapshot.leases.stateOf(plain('plain-b'))]).toEqual([
      '1920x1080@60',
      '1081x1921@59.94',
      'silent',
    ]);
    expect(claim).toMatchObject({
      outputId: 'plain-a.0',
      expiresAt: '2100-01-01T00:00:00.000Z',
      state: 'claimed',
      rotated: true,
      hdr: false,
      differs: ['refreshRate'],
    });
  });

  it('takes a report and a resize for a claim of format 2', async () => {
    const registry = await follow(await databaseOf(2));
    const { etag } = await new Wait(registry, 0).forOtherClaim('plain-a', '');
    await reportDisplay(registry, 'plain-a', etag, { error: 'No.' });
    expect(readClaim(registry.snapshot, 'stream-1').display).toEqual({ error: 'No.' });
    await resizeClaim(registry, 'stream-1', request('800x600@60'), {});
    const { claim } = await claimHost(registry, 'stream-1', request('1081x1921@60000/1001'), {}, 60);
    expect(brief(claim.client)).toBe('800x600@60');
  });

  it('reads the members of format 3', async () => {
    const { snapshot } = await follow(await databaseOf(3));
    const limits = { maxWidth: 4096, maxHeight: 2160, createsModes: true };
    expect(snapshot.output('plain-a.0')).toMatchObject({
      output: { name: 'Lobby', reportedName: 'DP-1', unavailableBy: 'host', vanished: true, ...limits },
      profile: { drained: true, awaitsOutput: true },
    });
    expect(readClaim(snapshot, 'stream-1')).toMatchObject({
      created: true,
      exact: true,
      state: 'claimed',
      outputName: 'DP-2',
      display: { error: 'Kein Gerät.' },
    });
  });

  it.each([1, 2])('exports a database of format %i, and leaves it so', async (format) => {
    const location = await databaseOf(format);
    expect(await documentsIn(await open(location, { create: false }))).toEqual(PROFILES);
    expect(await formatOf(location)).toBe(format);
  });

  it.skipIf(!FULL).each([1, 2])(
    'is unharmed by a kill after any statement of the migration from %i',
    async (format) => {
      const location = await databaseOf(format);
      const leasesIn = () => sql(location, 'select * from leases').catch(() => 'no table');
      const leases = await leasesIn();
      let kills = 0;
      for (; ; kills++) {
        const child = spawn(process.execPath, ['test/storage/killed-migration.mjs', location, kills + 1], {
          stdio: 'inherit',
        });
        const [, signal] = await once(child, 'exit');
        if (signal === null) break;
        expect([await formatOf(location), await leasesIn()]).toEqual([format, leases]);
      }
      expect([kills > 1, await formatOf(location), await leasesIn()]).toEqual([true, 3, format === 1 ? [] : leases]);
      expect(await documentsIn(await open(location))).toEqual(PROFILES);
    },
  );
});
