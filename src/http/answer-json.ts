/** Writes a match as JSON.stringify would but faster. Every string in it is a constant of ours. */
import type { Answer } from '../display/closest-match.ts';

export function answerJson(answer: Answer): string {
  if (answer.steps !== undefined || answer.alternatives !== undefined) return JSON.stringify(answer);
  const { mode, exact, differs, fit } = answer;
  const { numerator, denominator } = mode.refreshRate;
  const timing = `"width":${mode.width},"height":${mode.height},"refreshRate":{"numerator":${numerator},"denominator":${denominator}}`;
  const rest = `"format":"${mode.format}","scanlineOrdering":"${mode.scanlineOrdering}","scaling":"${mode.scaling}","stereo":${mode.stereo}`;
  const verdict = exact ? '"exact":true,"differs":[]' : `"exact":false,"differs":["${differs.join('","')}"]`;
  return `{"mode":{${timing},${rest}},${verdict}${fit ? `,"fit":${JSON.stringify(fit)}` : ''}}`;
}
