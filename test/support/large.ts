/** JSON at the limits, as text, since objects would take seconds to make. */

/** Each mode has a size of its own. Another rate gives another list. */
export function manyModes(length, refreshRate = 60, first = 0) {
  const mode = (n) => `{"width":${1 + (n % 480)},"height":${1 + Math.floor(n / 480)},"refreshRate":${refreshRate}}`;
  return `"modes":[${Array.from({ length }, (_, n) => mode(first + n))}]`;
}

/** A profile with one output on the desktop, in one format, for each result of `manyModes`. */
export function profileWith(...lists) {
  const desktop = '"formats":[87],"desktopMode":{"width":8,"height":8,"refreshRate":60}';
  return `{"adapters":[{"outputs":[${lists.map((modes) => `{${desktop},${modes}}`)}]}]}`;
}

/** Just under 8 MiB, with 182,400 distinct sizes. */
export const heavyProfile = (rate) =>
  profileWith(...[0, 60_800, 121_600].map((first) => manyModes(60_800, rate, first)));
