/** Sunshine's side of `apply` and `restore`: the client in its variables, the exit code and log it needs, and its hook line. */
import type { Command } from 'commander';
import { installed } from '../../host/installed.ts';
import type { Timing } from '../../modes/mode.ts';
import { hertz, parseRate, reducedRate } from '../../modes/rate.ts';
import { quote } from '../../problems.ts';
import { isUsableRate, readSide } from '../../sources/host.ts';
import { logMessages } from './log.ts';
import { PREP_KEY } from './prep-commands.ts';

/** Apollo gives some rates in millihertz. */
const MAX_HERTZ = 1000;

export function sunshineClient(env: NodeJS.ProcessEnv = process.env): Partial<Timing> {
  const { SUNSHINE_CLIENT_WIDTH: across, SUNSHINE_CLIENT_HEIGHT: down = '', SUNSHINE_CLIENT_FPS: fps = '' } = env;
  if (across === undefined) {
    throw new Error(
      "Give --client, such as steam-deck-oled or 2556x1179@120. Only as Sunshine's hook is it not needed.",
    );
  }
  const [width, height, rate] = [readSide(across), readSide(down), parseRate(fps || '0')];
  if (!width || !height || !rate) {
    throw new Error(
      `Sunshine's client is ${quote(`${across}x${down}@${fps}`)}, which is no mode. The display stays as it is.`,
    );
  }
  const refreshRate = hertz(rate) > MAX_HERTZ ? reducedRate(rate.numerator, rate.denominator * 1000) : rate;
  return { width, height, refreshRate: isUsableRate(rate) ? refreshRate : undefined };
}

/** Any code but 0 would abort the stream's launch. So this holds for every end, a mistyped flag's and a crash's too. */
export function actAsHook(command: Command): void {
  command.parent?.hook('preSubcommand', (_, chosen) => {
    if (chosen !== command || process.argv.some((word) => /^(-h|--help|--\w+-hook)\b/.test(word))) return;
    logMessages();
    if (process.env.SUNSHINE_CLIENT_WIDTH === undefined) return;
    process.on('exit', () => {
      if (command.opts().client === undefined) process.exitCode = 0;
    });
  });
}

/** On every system Sunshine splits at spaces outside double quotes. Its escapes differ, so none is used. */
function word(text: string): string {
  if (/["\p{Cc}]|\\$/u.test(text) || (process.platform !== 'win32' && text.includes('\\'))) {
    throw new Error(
      `Sunshine cannot pass on ${quote(text)}, for its quote, backslash or control character. Use a name without it.`,
    );
  }
  return (/^\S+$/.test(text) ? text : `"${text}"`).replaceAll('$', () => '$$');
}

/** In sunshine.conf a `#` starts a comment and brackets are counted, even inside a string. */
function commandLine(...args: string[]): string {
  const json = JSON.stringify([process.execPath, installed('cli.js'), ...args].map(word).join(' '));
  return json.replace(/[#[\]]/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);
}

/** There is no shell to run npm's shim, so the commands name node and the script. */
export function hookJson(flags: readonly string[]): string {
  return `{"do":${commandLine('apply', ...flags)},"undo":${commandLine('restore')},"elevated":false}`;
}

export function hookLine(flags: readonly string[]): string {
  return `${PREP_KEY} = [${hookJson(flags)}]`;
}
