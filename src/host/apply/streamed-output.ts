/** Which output Sunshine streams, by the text of its sunshine.conf. */
import { findSetting } from '../../sources/sunshine-settings.ts';
import type { LiveOutput, System } from '../../sources/system.ts';
import { windows } from '../systems/windows.ts';
import { x11 } from '../systems/x11.ts';

export const setting = (conf: string, key: string): string =>
  Buffer.from(findSetting(conf, key)?.value ?? '', 'latin1')
    .toString()
    .trim();

/** On Windows Sunshine can change the displays itself, before the hook runs. */
export function switchesDisplays(conf: string): boolean {
  return process.platform === 'win32' && /^(ensure_|verify_only)/.test(setting(conf, 'dd_configuration_option'));
}

/** The output, or the name that the file gives it. Undefined if the file does not tell. */
export function streamedOutput(
  system: System,
  outputs: readonly LiveOutput[],
  conf: string,
): LiveOutput | string | undefined {
  const name = setting(conf, 'output_name');
  if (system === windows && /^(\{.*\})?$/.test(name)) {
    // Only Sunshine's log maps a GUID to a name.
    const isPrimary = name === '' || /^ensure_(primary|only_display)$/.test(setting(conf, 'dd_configuration_option'));
    return isPrimary ? outputs.find(({ primary }) => primary) : undefined;
  }
  if (!/^\d*$/.test(name)) return outputs.find((each) => each.name === name) ?? name;
  // Its other ways to capture count in orders of their own, which need not be the desktop's.
  if (system !== x11 || !['', 'x11'].includes(setting(conf, 'capture'))) return undefined;
  // With the first output off, it streams the whole screen.
  return name === '' ? outputs.slice(0, 1).find(({ current }) => current) : (outputs[Number(name)] ?? name);
}
