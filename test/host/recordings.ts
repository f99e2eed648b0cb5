/** A small recording, with answers worked out from the matching rules. */

export function answer(width: number, height: number, hertz: number, rest = {}) {
  return { width, height, refreshRate: hertz, format: 87, scanlineOrdering: 1, scaling: 0, stereo: false, ...rest };
}

const request = { width: 1900, height: 1000, refreshRate: 100, format: 87 };

/** For that request the rules give 1920x1080, the nearest size, and then 120 Hz, the nearest rate. */
export function callAnswered(given: object) {
  return { output: 0, request, answer: given };
}

export const AGREEING = callAnswered(answer(1920, 1080, 120));

export function recordingOf(...calls: object[]) {
  const modes = [answer(1280, 720, 100), answer(1920, 1080, 60), answer(1920, 1080, 120)];
  return { version: 1, profile: { adapters: [{ outputs: [{ desktopMode: modes[1], modes }] }] }, calls };
}
