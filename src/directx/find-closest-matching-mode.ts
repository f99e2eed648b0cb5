/**
 * IDXGIOutput1::FindClosestMatchingMode1, and IDXGIOutput::FindClosestMatchingMode, which is the same call for a mono
 * mode. docs/matching.md tells Microsoft's rules from ours.
 */
import { Candidates } from '../modes/candidates.ts';
import type { Display } from '../modes/display.ts';
import { type Step, stepToward } from '../modes/explain.ts';
import { type FeatureLevel, srgbTwin } from '../modes/formats.ts';
import { MEMBERS, type Member, type Mode, specifies } from '../modes/mode.ts';
import { INTERLACED, withOrdering, withScaling } from '../modes/variants.ts';

/** Keeps the candidates that are closest to the target in one member. */
export function keepClosest(candidates: Candidates, member: Member, target: Mode, desktop: Mode): void {
  switch (member) {
    case 'scanlineOrdering': {
      const equal = withOrdering(target.scanlineOrdering);
      if (!candidates.preferVariants(equal) && equal & INTERLACED) candidates.preferVariants(INTERLACED);
      break;
    }
    case 'scaling':
      candidates.preferVariants(withScaling(target.scaling));
      break;
    case 'format':
      candidates.preferFormat(target.format) ||
        candidates.preferFormat(srgbTwin(target.format)) ||
        candidates.preferFormat(desktop.format) ||
        candidates.preferFormat(srgbTwin(desktop.format));
      break;
    case 'resolution':
      candidates.keepNearestSize(target);
      break;
    case 'refreshRate':
      candidates.keepNearestRate(target.refreshRate);
      break;
  }
}

/** A desktop that leaves its scanline ordering unspecified counts as progressive. */
function desktopTarget({ desktop }: Display): Mode {
  if (specifies(desktop, 'scanlineOrdering')) return desktop;
  return { ...desktop, scanlineOrdering: 'DXGI_MODE_SCANLINE_ORDER_PROGRESSIVE' };
}

/** `device` stands for pConcernedDevice. Gives the one mode, or none for DXGI_ERROR_NOT_FOUND. */
export function findClosestMatchingMode(
  display: Display,
  request: Mode,
  { device }: { readonly device?: FeatureLevel },
  steps?: Step[],
): Mode[] {
  const onlyFormat = device === undefined ? request.format : undefined;
  const candidates = new Candidates(display, request.stereo, onlyFormat, device);
  if (candidates.isEmpty()) return [];
  const desktop = desktopTarget(display);

  // First the specified members, toward the request.
  for (const member of MEMBERS) {
    if (!specifies(request, member)) continue;
    keepClosest(candidates, member, request, desktop);
    steps?.push(stepToward(request, member, request, display, candidates.count()));
  }
  // Then the others, toward the desktop.
  for (const member of MEMBERS) {
    if (specifies(request, member)) continue;
    keepClosest(candidates, member, desktop, desktop);
    steps?.push(stepToward(desktop, member, request, display, candidates.count()));
  }
  return [candidates.first()];
}
