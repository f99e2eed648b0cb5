import { rateText } from '../../src/modes/rate.ts';
import { Problem } from '../../src/problems.ts';
import { profileDocument } from '../../src/profile/document.ts';
import { importFile } from '../../src/sources/import-file.ts';

/** As "1920x1080i@60000/1001 stereo". */
export function modeText({ width, height, refreshRate, scanlineOrdering, stereo }) {
  const scan = scanlineOrdering === 'DXGI_MODE_SCANLINE_ORDER_UPPER_FIELD_FIRST' ? 'i' : '';
  return `${width}x${height}${scan}@${rateText(refreshRate)}${stereo ? ' stereo' : ''}`;
}

/** Imports bytes or text. `output`, `modes` and `desktop` are those of the first output. */
export function imported(content, options = { id: 'host' }) {
  const { profile, source, warnings } = importFile(Buffer.from(content), options);
  const document = profileDocument(profile);
  const outputs = document.adapters.flatMap((adapter) => adapter.outputs);
  const [output] = outputs;
  const desktop = output.desktopMode && modeText(output.desktopMode);
  return { source, warnings, document, outputs, output, desktop, modes: output.modes.map(modeText) };
}

export function refusal(content, options = undefined) {
  try {
    imported(content, options);
  } catch (error) {
    if (error instanceof Problem) return { reason: error.reason, detail: error.message };
    throw error;
  }
  throw new Error('The file was imported.');
}
