/** A fleet in which a tenth of the hosts create modes and a third have an encoder's limit, beside a plain one. */
import type { ModeList } from '../src/modes/mode-list.ts';
import { mapOutputs, type Profile } from '../src/profile/profile.ts';
import { claims } from './claims.ts';
import { hostProfile } from './fleet.ts';
import type { Workload } from './load.ts';
import { startModematch } from './processes.ts';
import { seeded } from './random.ts';
import { figure, quantile, report } from './report.ts';
import { compareRates, type Subject } from './requests.ts';
import { searches } from './searches.ts';
import { seed } from './subjects.ts';

const [HOSTS, PAIRS] = [100_000, 3];
const LIMITS = [
  { maxWidth: 1920, maxHeight: 1080 },
  { maxWidth: 4096, maxHeight: 4096 },
];

const WORKLOADS: Record<string, (server: Subject) => Workload> = {
  searches: (server) => searches(server, () => ''),
  claims: (server) => claims(server, 'claim', 1),
};

/** The settings go with no list, which makes for the most kinds. */
function withSettings(host: number, list: ModeList): Profile {
  const random = seeded(HOSTS + host);
  const settings = { createsModes: random.below(10) === 0, ...(random.below(3) === 0 && random.pick(LIMITS)) };
  return mapOutputs(hostProfile(host, list), (output) => ({ ...output, ...settings }));
}

export async function measureEncoders(): Promise<void> {
  const serve = async (profileOf: typeof hostProfile): Promise<Subject> => ({
    ...(await startModematch(await seed(HOSTS, undefined, undefined, profileOf))),
    hosts: HOSTS,
  });
  const pairs: [Subject, Subject][] = [];
  while (pairs.length < PAIRS) pairs.push([await serve(withSettings), await serve(hostProfile)]);
  const beside = 'with limits and created modes, beside a plain fleet';
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const loads = pairs.map(([own, plain]) => [workload(own), workload(plain)] as const);
    await compareRates(`${name} ${beside}`, loads);
  }
  const sizes = pairs.map(([own, plain]) => [own.residentMiB(), plain.residentMiB()] as const);
  const ratios = sizes.map(([own, plain]) => own / plain);
  const detail = sizes.map((pair) => pair.map(figure).join(' and ')).join('; ');
  report(`resident memory ${beside}`, figure(quantile(ratios, 0.5)), `${detail} MiB`);
  await Promise.all(pairs.flat().map((server) => server.stop()));
}
