/** Why a match is refused. */
import { Candidates } from '../modes/candidates.ts';
import type { Display } from '../modes/display.ts';
import { type Mode, specifies } from '../modes/mode.ts';
import { rateText } from '../modes/rate.ts';
import { Problem } from '../problems.ts';
import { formatsToTry } from './policies/hdr.ts';
import { type PolicyOptions, withinLimitsOf } from './policies/policy.ts';
import { targetOf } from './policies/ranked.ts';

const RANKED_OPTIONS = ['maxWidth', 'maxHeight', 'align', 'rotate', 'hdr', 'alternatives'] as const;

function checkSize({ width, height }: Mode): void {
  if ((width === 0) === (height === 0)) return;
  const [given, missing] = width === 0 ? ['height', 'width'] : ['width', 'height'];
  const errors = [{ pointer: `/${missing}`, detail: `must be above 0 when ${given} is` }];
  const detail = `${given} is ${width || height} but ${missing} is 0. Give both, or neither.`;
  throw new Problem('size-half-specified', detail, { errors });
}

function checkForDxgi(request: Mode, options: PolicyOptions): void {
  const parameter = RANKED_OPTIONS.find((name) => options[name] !== undefined && options[name] !== false);
  if (parameter !== undefined) {
    throw new Problem(
      'option-needs-policy',
      `${parameter} is given but the dxgi policy has no such option. Use policy=streaming or policy=at-least.`,
      { errors: [{ parameter, detail: 'must be left out with the dxgi policy' }] },
    );
  }
  if (!specifies(request, 'format') && options.device === undefined) {
    throw new Problem(
      'format-required',
      'format is DXGI_FORMAT_UNKNOWN and there is no device. Give a format, such as R8G8B8A8_UNORM, or add device=11_0. For a stream, use policy=streaming.',
      { errors: [{ pointer: '/format', detail: 'must be given when there is no device' }] },
    );
  }
}

function checkForRanking(request: Mode, { hdr, align = 1 }: PolicyOptions): void {
  if (hdr !== undefined && specifies(request, 'format')) {
    const errors = [{ parameter: 'hdr', detail: 'must be left out when there is a format' }];
    const detail = `hdr is ${hdr} and format is ${request.format}, but hdr stands in for a format. Give only one.`;
    throw new Problem('invalid-request', detail, { errors });
  }
  const side = Math.min(request.width, request.height);
  if (specifies(request, 'resolution') && align > side) {
    const errors = [{ parameter: 'align', detail: "must not be above the client's shorter side" }];
    const detail = `align is ${align}, which leaves nothing of ${request.width}x${request.height}. Give at most ${side}.`;
    throw new Problem('invalid-request', detail, { errors });
  }
}

/** Refuses a request that no output could answer. */
export function checkRequest(request: Mode, policy: string, options: PolicyOptions): void {
  checkSize(request);
  if (policy === 'dxgi') checkForDxgi(request, options);
  else checkForRanking(request, options);
}

export function whyNoMatch(display: Display, request: Mode, policy: string, options: PolicyOptions): string {
  const { device, maxWidth, maxHeight, align, hdr } = policy === 'dxgi' ? options : withinLimitsOf(display, options);
  if (request.stereo && !display.stereoEnabled)
    return 'stereo is true but the output has it switched off. Ask for mono.';
  if (hdr === 'require' && !display.hdr) return 'hdr is require but the output shows no HDR. Use hdr=prefer.';

  const target = targetOf(request, display, options);
  const format = policy === 'dxgi' && device !== undefined ? undefined : target.format;
  const formats = hdr === undefined ? [format] : formatsToTry(display, hdr);
  if (formats.every((each) => new Candidates(display, request.stereo, each, device).isEmpty())) {
    const kind = `${request.stereo ? 'stereo' : 'mono'} mode${format ? ` in ${formats.join(' or ')}` : ''}`;
    const scannedOut = device ? ` that a ${device} device scans out` : '';
    return `The output has no ${kind}${scannedOut}. Its formats route tells what it has.`;
  }
  const limits = Object.entries({ maxWidth, maxHeight, align }).filter(([, limit]) => limit !== undefined);
  const within = limits.length > 0 ? ` within ${limits.map((limit) => limit.join('=')).join(' and ')}` : '';
  const wanted = `${target.width}x${target.height} at ${rateText(target.refreshRate)} Hz`;
  return `No mode${within} serves ${wanted} under the ${policy} policy. Ask for less, or loosen the options${display.maxWidth || display.maxHeight ? " or the output's limits" : ''}.`;
}
