/** Turns a host into a profile, or tells why Windows will not show its displays. */
import { FORMATS, type Format } from '../modes/dxgi-formats.ts';
import { DISPLAY_FORMATS, FEATURE_LEVELS, type FeatureLevel, formatBit, formatsAtLevel } from '../modes/formats.ts';
import { buildProfile, readProfileDocument } from '../profile/build.ts';
import { profileDocument } from '../profile/document.ts';
import type { Profile } from '../profile/profile.ts';
import type { AdapterDocument, OutputDocument, ProfileDocument } from '../schema/profile.ts';
import { captureOutput, type Warn } from './capture-output.ts';
import { desktopModeOf } from './desktop-mode.ts';
import { type CallFailed, failedWith, type Host, type HostAdapter, type HostOutput, type Session } from './host.ts';

export interface CaptureOptions {
  readonly id?: string;
  readonly labels?: Readonly<Record<string, string>>;
}

/** An output of the host, and what it gave. */
export interface Source {
  readonly adapter: HostAdapter;
  readonly output: HostOutput;
  readonly document: OutputDocument;
  readonly refusal?: CallFailed;
}

export interface Capture {
  readonly profile: Profile;
  /** The profile as JSON. It names no output ids, so that it can be stored under any id. */
  readonly document: ProfileDocument;
  /** One for each of the profile's outputs, in their order. */
  readonly sources: readonly Source[];
  readonly warnings: readonly string[];
}

const ADVICE: Record<Session, string> = {
  service:
    "This is a service's session (session 0), where Windows hides the displays. " +
    'Run the capture as the logged-on user, such as from a task that starts at logon.',
  remote:
    "This is a Remote Desktop session, where Windows hides the host's own displays. " +
    'Run the capture at the console, such as from a task that starts at logon.',
  console: 'Check that a monitor or virtual display is attached and that no Remote Desktop session holds the desktop.',
};

function isRefusal(error: unknown): error is CallFailed {
  return (
    failedWith(error, 'DXGI_ERROR_NOT_CURRENTLY_AVAILABLE') || failedWith(error, 'DXGI_ERROR_SESSION_DISCONNECTED')
  );
}

function sourceOf(adapter: HostAdapter, output: HostOutput, warn: Warn): Source {
  try {
    return { adapter, output, document: captureOutput(output, warn) };
  } catch (error) {
    if (!isRefusal(error)) throw error;
    warn(`${output.name} is marked as not available: ${error.message}`);
    const refused = { available: false, unavailableBy: 'host' } as const;
    const document = { name: output.name, desktopMode: desktopModeOf(output, []), ...refused, modes: [] };
    return { adapter, output, document, refusal: error };
  }
}

/** Undefined unless the driver shows fewer formats than its level allows. One that claims none is not telling. */
function scanOutFormatsOf(adapter: HostAdapter, level: FeatureLevel): Format[] | undefined {
  const allowed = DISPLAY_FORMATS.filter((format) => formatBit(format) & formatsAtLevel(level));
  const shown = allowed.filter((format) => adapter.scansOut(FEATURE_LEVELS.numberOf(level), FORMATS.numberOf(format)));
  return shown.length > 0 && shown.length < allowed.length ? shown : undefined;
}

function captureAdapter(adapter: HostAdapter, outputs: OutputDocument[], warn: Warn): AdapterDocument {
  const { description } = adapter;
  const featureLevel = FEATURE_LEVELS.names.findLast((level) => adapter.supports(FEATURE_LEVELS.numberOf(level)));
  if (featureLevel === undefined) {
    warn(`${description} has no Direct3D 11 device. It gets the lowest feature level, 9_1.`);
    return { description, featureLevel: 'D3D_FEATURE_LEVEL_9_1', outputs };
  }
  return { description, featureLevel, scanOutFormats: scanOutFormatsOf(adapter, featureLevel), outputs };
}

function survey(host: Host, warn: Warn): { adapters: AdapterDocument[]; sources: Source[] } {
  const all = host.adapters();
  const sources = all.flatMap((adapter) => adapter.outputs().map((output) => sourceOf(adapter, output, warn)));
  // A profile with nothing to offer must not replace a good one.
  if (!sources.some(({ document }) => document.modes.length > 0)) {
    const refusal = sources.find((source) => source.refusal)?.refusal;
    throw refusal ?? new Error(`Windows lists no output with a display mode. ${ADVICE[host.session]}`);
  }
  const primary = sources.find(({ output, document }) => output.atOrigin && document.desktopMode);
  const adapters = all.flatMap((adapter) => {
    const own = sources.filter((source) => source.adapter === adapter);
    // Every Windows has a software renderer. It counts only where it drives the display, as in a plain VM.
    if (adapter.software && own.length === 0) return [];
    const outputs = own.map((source) => ({ ...source.document, primary: source === primary }));
    return [captureAdapter(adapter, outputs, warn)];
  });
  return { adapters, sources };
}

export function withoutDefaultIds({ adapters, ...rest }: ProfileDocument, id: string | undefined): ProfileDocument {
  const unnamed = adapters.map((adapter) => ({
    ...adapter,
    outputs: adapter.outputs.map((output) => ({ ...output, id: undefined })),
  }));
  return { ...rest, id, adapters: unnamed };
}

export function captureHost(host: Host, { id, labels }: CaptureOptions = {}): Capture {
  const warnings: string[] = [];
  if (host.session === 'remote') {
    warnings.push("This is a Remote Desktop session: the outputs are the session's, not the host's own.");
  }
  try {
    const { adapters, sources } = survey(host, (warning) => warnings.push(warning));
    const profile = buildProfile(id ?? 'capture', readProfileDocument({ labels, adapters }));
    return { profile, document: withoutDefaultIds(profileDocument(profile), id), sources, warnings };
  } catch (error) {
    if (isRefusal(error)) throw new Error(`${error.message} ${ADVICE[host.session]}`, { cause: error });
    if (failedWith(error, 'DXGI_ERROR_MORE_DATA') || failedWith(error, 'DXGI_ERROR_MODE_CHANGE_IN_PROGRESS')) {
      throw new Error(`${error.message} The displays are changing: capture again once they settle.`, { cause: error });
    }
    throw error;
  }
}
