/** This machine's profile: on Windows from DXGI, and elsewhere by importing what its system's tool lists. */
import { buildProfile } from '../profile/build.ts';
import { profileDocument } from '../profile/document.ts';
import type { OutputDocument, ProfileDocument } from '../schema/profile.ts';
import { importFile } from '../sources/import-file.ts';
import type { LiveOutput, System } from '../sources/system.ts';
import { PassingFailure } from './agent/destination.ts';
import { readState, stateFile } from './apply/state.ts';
import { type CaptureOptions, captureHost, withoutDefaultIds } from './capture-host.ts';
import { runUntil } from './systems/run-tool.ts';
import { currentSession } from './systems/systems.ts';
import { record } from './verify/record.ts';
import type { Recording } from './verify/recording.ts';
import { needingKoffi } from './windows/needing-koffi.ts';
import { beforeStreams } from './without-streams.ts';

export interface MachineOptions extends CaptureOptions {
  readonly refusesRemote: boolean;
  readonly records: boolean;
}

export interface Captured {
  readonly document: ProfileDocument;
  readonly warnings: readonly string[];
  readonly recording?: Recording;
  /** On Linux, the same outputs as `apply` reads them. */
  readonly live?: readonly LiveOutput[];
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

async function captureAsShown({ name, listing, outputs }: System, options: MachineOptions): Promise<Captured> {
  if (listing === undefined) return captureWindows(options);
  if (options.records) throw new Error(`--record asks DXGI, so it works only on Windows, and this is ${name}.`);
  const { id, labels } = options;
  const text = await listing(runUntil());
  const { profile, warnings } = importFile(Buffer.from(text), { id: id ?? 'capture', labels });
  return { document: withoutDefaultIds(profileDocument(profile), id), warnings, live: await outputs(async () => text) };
}

export async function captureMachine(options: MachineOptions): Promise<Captured> {
  const { system, name } = currentSession();
  const savedNow = () => readState(stateFile(name)) ?? [];
  // A stream may begin or end meanwhile. Its entry is there from before its first change until after its last.
  const earlier = savedNow();
  const captured = await captureAsShown(system, options);
  const entries = [...savedNow(), ...earlier];

  function atRest(shown: OutputDocument): OutputDocument[] {
    const live = captured.live?.find((each) => each.name === shown.name);
    const readings = entries.filter((each) => each.output === shown.name);
    // On such an output `apply` makes modes without being asked to.
    const output = live?.takesAnyMode ? { ...shown, createsModes: true } : shown;
    return beforeStreams(system, output, readings, live);
  }
  const adapters = captured.document.adapters.map((each) => ({ ...each, outputs: each.outputs.flatMap(atRest) }));
  // Built anew, so that it reads the same during a stream as before it.
  const profile = buildProfile(options.id ?? 'capture', { ...captured.document, adapters });
  return { ...captured, document: withoutDefaultIds(profileDocument(profile), options.id) };
}
