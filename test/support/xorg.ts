/** An X server of a test's own, with a dummy display. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const MISSING_FOR_XORG = ['/usr/bin/Xorg', '/usr/lib/xorg/modules/drivers/dummy_drv.so'].filter(
  (path) => !existsSync(path),
);

export const DESKTOP = { width: 1920, height: 1080 };

const XORG_CONFIG = `
Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Device"
  Identifier "card"
  Driver "dummy"
  VideoRam 256000
EndSection
Section "Monitor"
  Identifier "monitor"
  HorizSync 5-200
  VertRefresh 24-144
EndSection
Section "Screen"
  Identifier "screen"
  Device "card"
  Monitor "monitor"
  DefaultDepth 24
  SubSection "Display"
    Depth 24
    Modes "${DESKTOP.width}x${DESKTOP.height}"
  EndSubSection
EndSection
`;

export async function startXorg(folder: string) {
  const [config, log] = [join(folder, 'xorg.conf'), join(folder, 'xorg.log')];
  writeFileSync(config, XORG_CONFIG);
  // With -displayfd the server picks a free display number, and writes it there once it is ready.
  const args = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset', '-config', config, '-logfile', log];
  const xorg = spawn('Xorg', args, { stdio: ['ignore', 'pipe', 'ignore'] });
  const exited = once(xorg, 'exit');
  const [number] = await Promise.race([once(xorg.stdout, 'data'), exited.then(() => [])]);
  if (number === undefined) throw new Error(`Xorg did not start:\n${readFileSync(log, 'utf8')}`);
  return {
    display: `:${String(number).trim()}`,
    async stop() {
      xorg.kill();
      await exited;
    },
  };
}
