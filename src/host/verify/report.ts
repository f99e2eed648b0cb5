/** Words a replay's verdict for a person. */
import { FORMATS } from '../../modes/dxgi-formats.ts';
import { FEATURE_LEVELS } from '../../modes/formats.ts';
import {
  MEMBERS,
  type Member,
  type Mode,
  modeToMatch,
  SCALINGS,
  SCANLINE_ORDERINGS,
  specifies,
} from '../../modes/mode.ts';
import { rateText } from '../../modes/rate.ts';
import { hresultText } from '../host.ts';
import { type Disagreement, GROUPS, type ModeOrError, type Verdict } from './replay.ts';

const EXAMPLES_PER_GROUP = 3;

/** Rounded down, so that only full agreement reads 100%. */
export function percentText({ agreed, total }: Verdict): string {
  return `${Math.floor((1000 * agreed) / total) / 10}%`;
}

function modeText(mode: Mode): string {
  const texts: Record<Member, string> = {
    scanlineOrdering: mode.scanlineOrdering.slice(SCANLINE_ORDERINGS.prefix.length),
    scaling: mode.scaling.slice(SCALINGS.prefix.length),
    format: mode.format.slice(FORMATS.prefix.length),
    resolution: `${mode.width}x${mode.height}`,
    refreshRate: `${rateText(mode.refreshRate)} Hz`,
  };
  const specified = MEMBERS.filter((member) => specifies(mode, member)).map((member) => texts[member]);
  return [...(mode.stereo ? ['stereo'] : []), ...specified].join(' ') || 'any mode';
}

function outcomeText(outcome: ModeOrError): string {
  return typeof outcome === 'number' ? hresultText(outcome) : modeText(outcome);
}

function exampleLines({ index, call, recorded, predicted }: Disagreement): string[] {
  const device = call.device ? `, device ${call.device.slice(FEATURE_LEVELS.prefix.length)}` : '';
  return [
    `  calls[${index}], output ${call.output}${device}`,
    `    request    ${modeText(modeToMatch(call.request))}`,
    `    recorded   ${outcomeText(recorded)}`,
    `    modematch  ${outcomeText(predicted)}`,
  ];
}

export function reportText(verdict: Verdict): string {
  const groups = GROUPS.flatMap((name) => {
    const group = verdict.disagreements.filter((each) => each.group === name);
    if (group.length === 0) return [];
    return ['', `${name}: ${group.length} disagree`, ...group.slice(0, EXAMPLES_PER_GROUP).flatMap(exampleLines)];
  });
  return [`${verdict.agreed} of ${verdict.total} answers agree (${percentText(verdict)}).`, ...groups].join('\n');
}
