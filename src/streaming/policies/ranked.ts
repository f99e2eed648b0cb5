/** What the policies beyond Windows share: how candidates are narrowed before a ranking puts them in order. */
import { keepClosest } from '../../directx/find-closest-matching-mode.ts';
import { Candidates } from '../../modes/candidates.ts';
import type { Display } from '../../modes/display.ts';
import { type Step, stepToward } from '../../modes/explain.ts';
import { type Mode, specifies } from '../../modes/mode.ts';
import { hertz } from '../../modes/rate.ts';
import { INTERLACED } from '../../modes/variants.ts';
import { modeToCreate } from './created.ts';
import { formatsToTry, HDR_FORMAT } from './hdr.ts';
import { aligned, type Choice, isEncodable, type Policy, type PolicyOptions, withinLimitsOf } from './policy.ts';
import { type Ranked, type Ranking, rank } from './ranking.ts';

/** The request, with the desktop's size, rate and format where it has none, and its sides aligned. */
export function targetOf(request: Mode, { desktop }: Display, { align }: PolicyOptions): Mode {
  const { width, height } = specifies(request, 'resolution') ? request : desktop;
  const { refreshRate } = specifies(request, 'refreshRate') ? request : desktop;
  const { format } = specifies(request, 'format') ? request : desktop;
  const { scanlineOrdering, scaling, stereo } = request;
  return aligned({ width, height, refreshRate, format, scanlineOrdering, scaling, stereo }, align);
}

function keepEncodable(candidates: Candidates, options: PolicyOptions): void {
  const { list } = candidates;
  candidates.keepRows(
    (row) =>
      isEncodable(list.width(row), list.height(row), options) ||
      (options.rotate === true && isEncodable(list.height(row), list.width(row), options)),
  );
}

function narrow(
  candidates: Candidates,
  display: Display,
  request: Mode,
  target: Mode,
  options: PolicyOptions,
  steps?: Step[],
): void {
  const { maxWidth, maxHeight, align, rotate } = options;
  steps?.push({
    ...stepToward(target, 'format', request, display, candidates.count()),
    ...(options.hdr && { source: 'policy' }),
  });

  if (maxWidth !== undefined || maxHeight !== undefined) {
    keepEncodable(candidates, { maxWidth, maxHeight, rotate });
    const limit = `${maxWidth ?? 'any'}x${maxHeight ?? 'any'}`;
    const source = maxWidth === display.maxWidth && maxHeight === display.maxHeight ? 'output' : 'request';
    steps?.push({ member: 'maxSize', target: limit, source, candidates: candidates.count() });
  }
  if (align !== undefined) {
    keepEncodable(candidates, { align });
    steps?.push({ member: 'align', target: String(align), source: 'request', candidates: candidates.count() });
  }
  for (const member of ['scanlineOrdering', 'scaling'] as const) {
    if (!specifies(request, member)) continue;
    keepClosest(candidates, member, request, display.desktop);
    steps?.push(stepToward(request, member, request, display, candidates.count()));
  }
  if (!specifies(request, 'scanlineOrdering')) {
    if (display.list.offers.some(({ variants }) => variants & INTERLACED)) candidates.preferVariants(~INTERLACED);
    const progressive = 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE';
    steps?.push({ member: 'scanlineOrdering', target: progressive, source: 'policy', candidates: candidates.count() });
  }
}

export function rankedBy(ranking: Ranking): Policy {
  function chooseToward(
    target: Mode,
    display: Display,
    request: Mode,
    options: PolicyOptions,
    steps?: Step[],
  ): Choice[] {
    const candidates = new Candidates(display, request.stereo, target.format, options.device);
    if (candidates.isEmpty() && !display.createsModes) return [];
    narrow(candidates, display, request, target, options, steps);
    const choiceOf = (mode: Mode, rotated: boolean): Choice => ({
      mode,
      rotated: options.rotate ? rotated : undefined,
      hdr: options.hdr && target.format === HDR_FORMAT,
    });
    const listed = ({ row, rotated }: Ranked): Choice => choiceOf(candidates.firstOfTiming(row), rotated);

    const own = modeToCreate(display, candidates, target, options);
    if (own && ranking.merit(own.width, own.height, hertz(own.refreshRate), target) !== undefined) {
      steps?.push(
        ...(['resolution', 'refreshRate'] as const).map((member) => stepToward(target, member, request, display, 1)),
      );
      const others = options.alternatives
        ? rank(candidates, ranking, target, options).slice(0, options.alternatives)
        : [];
      return [{ created: true, ...choiceOf(own, false) }, ...others.map(listed)];
    }

    const ranked = rank(candidates, ranking, target, options);
    const choices = ranked.map(listed);
    // Size and rate are ranked together. Their steps tell how many candidates share the winner's.
    const winner = ranked[0]?.row;
    if (steps !== undefined && winner !== undefined) {
      candidates.keepRows((row) => display.list.sameSize(row, winner));
      steps.push(stepToward(target, 'resolution', request, display, candidates.count()));
      candidates.keepRows((row) => display.list.sameTiming(row, winner));
      steps.push(stepToward(target, 'refreshRate', request, display, candidates.count()));
    }
    return choices;
  }

  return {
    choose(display, request, given, steps) {
      const options = withinLimitsOf(display, given);
      const target = targetOf(request, display, options);
      if (options.hdr === undefined) return chooseToward(target, display, request, options, steps);
      for (const format of formatsToTry(display, options.hdr)) {
        steps?.splice(0);
        const choices = chooseToward({ ...target, format }, display, request, options, steps);
        if (choices.length > 0) return choices;
      }
      return [];
    },
    mayChoose: (width, height, hz, client, options) =>
      isEncodable(width, height, options) && ranking.merit(width, height, hz, client) !== undefined,
  };
}
