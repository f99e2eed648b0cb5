/** The formulas of docs/streaming.md, as they are written there. */

const hertz = ({ refreshRate }) => refreshRate.numerator / refreshRate.denominator;

export function plainFit(mode, client) {
  const [w, h, r, W, H, R] = [mode.width, mode.height, hertz(mode), client.width, client.height, hertz(client)];
  const s = Math.min(W / w, H / h);
  const fill = (w * h * s * s) / (W * H);
  const smoothness = r / R >= 0.99 - 1e-12 ? 1 : r / R;
  const score = Math.round(1000 * fill * fill * Math.min(1, 1 / s) * smoothness + 1e-9) / 1000;
  const q = Math.max(r / R, R / r);
  const f = q - Math.floor(q);
  const judder = (2 * f * (1 - f)) / q;
  const load = Math.max(1, (w * h) / (W * H)) * Math.max(1, r / R);
  const cost = judder / 5 + Math.log2(load) / 40 + (w === W && h === H ? 0 : 0.01);
  return { score, cost, worth: score / (1 + cost) };
}

export const turned = (mode, rotated) => (rotated ? { ...mode, width: mode.height, height: mode.width } : mode);

export function alignedScreen(client, align = 1) {
  return {
    ...client,
    width: Math.floor(client.width / align) * align,
    height: Math.floor(client.height / align) * align,
  };
}
