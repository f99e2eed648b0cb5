import closeWithGrace from 'close-with-grace';
import type { Command } from 'commander';
import type { Api } from '../../http/api.ts';
import { buildApp } from '../../http/app.ts';
import { type Listening, listen } from '../../http/listen.ts';
import { isLoopback } from '../../http/tokens.ts';
import { messageOf } from '../../problems.ts';
import { Registry } from '../../registry/registry.ts';
import { openStorage } from '../../storage/open.ts';
import { tuneCollector } from '../server/collector.ts';
import { addExamples } from '../server/examples.ts';
import { createLog, welcome } from '../server/log.ts';
import { type ServeFlags, serveOptions, tokensIn } from '../server/settings.ts';

const DRAIN_MS = 10_000;
/** No JavaScript runs after a native crash. With a handler for these, the process would spin in place of ending. */
const CRASHES: closeWithGrace.AllEvents[] = ['SIGABRT', 'SIGBUS', 'SIGFPE', 'SIGILL', 'SIGSEGV', 'SIGTRAP'];

async function listenOrExplain(app: Api, { host, port }: ServeFlags): Promise<Listening> {
  try {
    return await listen(app, host, port);
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    const cause = taken ? 'the port is already in use. Choose another with --port' : messageOf(error);
    throw new Error(`Cannot listen on ${host}:${port}: ${cause}.`);
  }
}

async function serve(flags: ServeFlags): Promise<void> {
  const [readTokens, writeTokens] = [tokensIn('MODEMATCH_READ_TOKENS'), tokensIn('MODEMATCH_WRITE_TOKENS')];
  const hostSecrets = tokensIn('MODEMATCH_HOST_SECRETS');
  const { host } = flags;
  const log = await createLog(flags.logLevel, process.stdout.isTTY);
  tuneCollector();
  const registry = await Registry.open(await openStorage(flags.database), log);
  try {
    if (flags.examples) await addExamples(registry, log);
    const app = await buildApp({
      registry,
      log,
      host,
      readTokens,
      writeTokens,
      hostSecrets,
      requestTimeoutMs: flags.requestTimeout * 1000,
      keepAliveMs: flags.keepAliveTimeout * 1000,
    });
    const { url, drain } = await listenOrExplain(app, flags);
    closeWithGrace({ delay: DRAIN_MS, logger: log, skip: CRASHES }, async ({ err, signal }) => {
      log[err ? 'fatal' : 'info']({ err, signal }, 'Shutting down.');
      await drain();
      await registry.close();
    });
    const outputs = registry.snapshot.outputCount;
    if (!process.stdout.isTTY) log.info({ url, outputs }, `Listening on ${url}. The API is described at ${url}/docs.`);
    else if (flags.logLevel !== 'silent') console.log(welcome(url, registry.snapshot, readTokens.length > 0));
    if (writeTokens.length === 0 && (readTokens.length + hostSecrets.length > 0 || !isLoopback(host))) {
      const writes = hostSecrets.length > 0 ? "Every write but a host's own" : 'Every write';
      log.warn(`${writes} will be refused. Set MODEMATCH_WRITE_TOKENS to allow them.`);
    }
  } catch (error) {
    await registry.close();
    throw error;
  }
}

export function define(command: Command): void {
  command.action(serve);
  for (const option of serveOptions()) command.addOption(option);
  command.addHelpText(
    'after',
    '\nMODEMATCH_WRITE_TOKENS and MODEMATCH_READ_TOKENS hold comma-separated bearer tokens.\n' +
      'MODEMATCH_HOST_SECRETS holds the secrets from which `modematch token` derives the tokens of hosts.',
  );
}
