/** This machine's profile: on Windows from DXGI, and elsewhere by importing what its system's tool lists. */
import { profileDocument } from '../profile/document.ts';
import { mapOutputs } from '../profile/profile.ts';
import type { ProfileDocument } from '../schema/profile.ts';
import { importFile } from '../sources/import-file.ts';
import { type CaptureOptions, captureHost, withoutDefaultIds } from './capture-host.ts';
import { PassingFailure } from './destination.ts';
import { runUntil } from './systems/run-tool.ts';
import { currentSession } from './systems/systems.ts';
import { record } from './verify/record.ts';
import type { Recording } from './verify/recording.ts';
import { needingKoffi } from './windows/needing-koffi.ts';

export interface MachineOptions extends CaptureOptions {
  readonly refusesRemote: boolean;
  readonly records: boolean;
}

export interface Captured {
  readonly document: ProfileDocument;
  readonly warnings: readonly string[];
  readonly recording?: Recording;
}

const REMOTE_REFUSAL =
  "This is a Remote Desktop session, whose outputs would replace the host's own, so nothing is stored. " +
  "Run the capture at the console, or give --force to store the session's outputs.";

async function captureWindows(options: MachineOptions): Promise<Captured> {
  const { withWindowsHost } = await needingKoffi(import('./windows/windows-host.ts'));
  return withWindowsHost((host) => {
    if (options.refusesRemote && host.session === 'remote') throw new PassingFailure(REMOTE_REFUSAL);
    const capture = captureHost(host, options);
    return { ...capture, recording: options.records ? record(capture) : undefined };
  });
}

export async function captureMachine(options: MachineOptions): Promise<Captured> {
  const { name, listing, outputs } = currentSession().system;
  if (listing === undefined) return captureWindows(options);
  if (options.records) throw new Error(`--record asks DXGI, so it works only on Windows, and this is ${name}.`);
  const { id, labels } = options;
  const text = await listing(runUntil());
  const { profile, warnings } = importFile(Buffer.from(text), { id: id ?? 'capture', labels });
  // On such an output `apply` makes modes without being asked to.
  const headless = (await outputs(async () => text)).filter(({ takesAnyMode }) => takesAnyMode);
  const marked = mapOutputs(profile, (each) =>
    headless.some(({ name }) => name === each.name) ? { ...each, createsModes: true } : each,
  );
  return { document: withoutDefaultIds(profileDocument(marked), id), warnings };
}
