/** Puts requests to the host's own FindClosestMatchingMode1 and notes what it answers. */
import { FEATURE_LEVELS, type FeatureLevel } from '../../modes/formats.ts';
import { modeToMatch } from '../../modes/mode.ts';
import { quote } from '../../problems.ts';
import { placeOutputs } from '../../profile/profile.ts';
import type { Capture, Source } from '../capture-host.ts';
import { CallFailed, type HostOutput, hresultHex } from '../host.ts';
import { descOf, modeOf } from '../mode-desc.ts';
import { type Call, RECORDING_VERSION, type Recording } from './recording.ts';
import { drawRequests, type MatchRequest } from './requests.ts';

function ask(output: HostOutput, { request, device }: MatchRequest): Pick<Call, 'answer' | 'error'> {
  try {
    const desc = output.closestMode(descOf(modeToMatch(request)), device && FEATURE_LEVELS.numberOf(device));
    const answer = modeOf(desc);
    if (answer === undefined) throw new Error(`${output.name} answered with an unknown value: ${quote(desc)}.`);
    return { answer };
  } catch (error) {
    if (error instanceof CallFailed) return { error: hresultHex(error.hresult) };
    throw error;
  }
}

export function record({ profile, document, sources }: Capture): Recording {
  const calls = placeOutputs(profile).flatMap(({ list, featureLevel }, index) => {
    if (list.rowCount === 0) return [];
    const { adapter, output } = sources[index] as Source;
    // The two ends of the range of formats that a device scans out.
    const levels = new Set<FeatureLevel>([featureLevel, 'D3D_FEATURE_LEVEL_9_1']);
    const devices = [...levels].filter((level) => adapter.supports(FEATURE_LEVELS.numberOf(level)));
    return drawRequests(list, devices).map((request) => ({ output: index, ...request, ...ask(output, request) }));
  });
  return { version: RECORDING_VERSION, profile: document, calls };
}
