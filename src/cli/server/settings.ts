/** The flags and variables of `modematch serve`. */
import { InvalidArgumentError, Option } from 'commander';
import { databaseOption } from '../options.ts';
import { isWholeNumberIn } from '../whole-number.ts';

export interface ServeFlags {
  readonly host: string;
  readonly port: number;
  readonly database: string;
  readonly examples?: boolean;
  readonly logLevel: string;
  readonly requestTimeout: number;
  readonly keepAliveTimeout: number;
}

function wholeNumberIn(least: number, most: number): (text: string) => number {
  return (text) => {
    if (isWholeNumberIn(text, least, most)) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };
}

function address(text: string): string {
  // Node takes an empty host for every interface.
  if (text.trim() === '') throw new InvalidArgumentError('Give an address, such as 127.0.0.1 or 0.0.0.0.');
  return text;
}

export function serveOptions(): Option[] {
  return [
    new Option('--host <address>', 'the address to listen on').env('HOST').default('127.0.0.1').argParser(address),
    new Option('--port <number>', 'the port; 0 takes a free one')
      .env('PORT')
      .default(8080)
      .argParser(wholeNumberIn(0, 65_535)),
    databaseOption(),
    new Option('--examples', 'add the example profiles that are missing'),
    new Option('--log-level <level>', 'the least level to log')
      .env('LOG_LEVEL')
      .default('info')
      .choices(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']),
    new Option('--request-timeout <seconds>', 'how long a request may take to arrive')
      .env('REQUEST_TIMEOUT')
      .default(10)
      .argParser(wholeNumberIn(1, 3600)),
    // Longer than the minute after which most load balancers drop an idle connection, so that they close first.
    new Option('--keep-alive-timeout <seconds>', "how long an idle connection stays open; exceed your load balancer's")
      .env('KEEP_ALIVE_TIMEOUT')
      .default(72)
      .argParser(wholeNumberIn(1, 86_400)),
  ];
}

/** Tokens have no flag, which would show them in the process list, and no message repeats one. */
export function tokensIn(variable: string): string[] {
  const text = process.env[variable] ?? '';
  const tokens = text
    .split(',')
    .map((token) => token.trim())
    .filter((token) => token !== '');
  if ((text !== '' && tokens.length === 0) || tokens.some((token) => /[^!-~]/.test(token))) {
    throw new Error(`${variable} must be tokens of printable ASCII without spaces, separated by commas.`);
  }
  return tokens;
}
