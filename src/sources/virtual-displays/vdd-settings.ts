/** The Virtual Display Driver's vdd_settings.xml, read as the driver reads it: by element name, at any depth. */
import { Problem } from '../../problems.ts';
import type { ProfileDocument } from '../../schema/profile.ts';
import { FORMATS_WITH_HDR, hostDocument, readName, virtualOutputs } from '../host.ts';
import { blanked } from '../lines.ts';
import type { TextKind } from '../text-kind.ts';
import { type Warn, warnOfEarlierListing } from '../warnings.ts';
import { ignoreSetting, VddModes } from './vdd-modes.ts';
import { type Setting, visitSettings } from './xml.ts';

const COMMENT = /<!--[\s\S]*?(?:-->|$)/g;
/** The driver's names in any other spelling. */
const NEAR_MISS = /^(width|height|(g|global)?[_-]?refresh[_-]?rates?)$/i;

/** A paste may hold the file twice, and the driver reads nothing after its root element. */
function lastFileIn(text: string, warn: Warn): string {
  const ends = [...text.matchAll(new RegExp(`${COMMENT.source}|</vdd_settings *>`, 'g'))]
    .filter(([tag]) => tag.startsWith('</'))
    .map(({ 0: tag, index }) => index + tag.length);
  if (ends.length > 1) warnOfEarlierListing(warn);
  const start = ends.at(-2) ?? 0;
  return blanked(text.slice(0, start)) + text.slice(start, ends.at(-1));
}

function read(text: string, warn: Warn): ProfileDocument {
  const gathered = new VddModes(warn);
  let count = '1';
  let gpu: string | undefined;

  function visit(setting: Setting): void {
    const { name, parent, value } = setting;
    if (name === 'count') count = value;
    else if (name === 'friendlyname') gpu = /^default$/i.test(value) ? undefined : readName(value);
    else if (name === 'width' || name === 'height') gathered.setSide(name, setting);
    else if (name === 'refresh_rate') gathered.addRate(setting);
    else if (name === 'g_refresh_rate') gathered.addGlobalRate(setting);
    else if (name === 'resolution') ignoreSetting(setting, 'the driver needs <width> and <height> inside it', warn);
    else if (value !== '' && (NEAR_MISS.test(name) || parent === 'resolution')) {
      ignoreSetting(setting, 'the driver knows only <width>, <height>, <refresh_rate> and <g_refresh_rate>', warn);
    } else if (name === 'enabled' && parent === 'auto_resolutions' && /^(true|1)$/i.test(value)) {
      warn('auto_resolutions is enabled, so the driver takes modes from another file. Those are not in this profile.');
    }
  }

  visitSettings(lastFileIn(text, warn), visit, warn);
  const modes = gathered.list();
  if (modes.length === 0) {
    const mend = 'Give it a <width>, a <height>, and a <refresh_rate> or <g_refresh_rate>, in lower case';
    throw new Problem('no-modes', `The vdd_settings.xml lists no usable mode. ${mend}.`);
  }
  return hostDocument(virtualOutputs(count, { formats: FORMATS_WITH_HDR, modes }, warn), warn, gpu);
}

export const VDD_SETTINGS: TextKind = {
  source: 'vdd-settings',
  is: (text) => /<(vdd_settings[\s/>]|refresh_rate>|g_refresh_rate>)/.test(text),
  comments: COMMENT,
  read,
};
