/** A match beside the least that Node's HTTP server can do, under a load generator that is not ours. */
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { type Server, startBare } from './processes.ts';
import { compare, report } from './report.ts';
import { FEW_ROUNDS, matches } from './requests.ts';
import { newPath, serve } from './subjects.ts';

const PAIRS = 3;

/** Sends the requests in a file, round and round. */
const SCRIPT = `local all, at = {}, 0
function init(args) for each in io.open(args[1]):read('*a'):gmatch('[^|]+') do all[#all + 1] = each end end
function request() at = at % #all + 1; return all[at] end`;

export async function measureByWrk(): Promise<void> {
  const [script, requests] = [newPath(), newPath()];
  async function rateOf({ url }: Server): Promise<number> {
    const { stdout } = await promisify(execFile)('wrk', ['-t1', '-c32', '-d1s', '-s', script, url, '--', requests]);
    if (stdout.includes('Non-2xx')) throw new Error(`The server refused: ${stdout}`);
    return Number(/Requests\/sec: *([\d.]+)/.exec(stdout)?.[1]);
  }
  const [own, bare]: [Server[], Server[]] = [[], []];
  while (own.length < PAIRS) {
    own.push(await serve(100_000));
    bare.push(await startBare('node:http'));
  }
  writeFileSync(script, SCRIPT);
  writeFileSync(requests, matches({ ...(own[0] as Server), hosts: 100_000 }).requests.join('|'));
  for (const server of [...own, ...bare, ...own, ...bare]) await rateOf(server);
  const rotating = (servers: Server[]) => (round: number) => rateOf(servers[round % PAIRS] as Server);
  const { ratio, medians } = await compare(FEW_ROUNDS, rotating(own), rotating(bare));
  report('a match, beside bare `node:http` replying `{}`, by wrk', ratio, `${medians} a second`);
  await Promise.all([...own, ...bare].map((server) => server.stop()));
}
