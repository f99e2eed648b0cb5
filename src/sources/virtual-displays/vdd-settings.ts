/** The Virtual Display Driver's vdd_settings.xml, read as the driver reads it: by element name, at any depth. */
import { Problem, quote } from '../../problems.ts';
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

const ROOT_END = /<\/vdd_settings *>/;
const BOUNDARY = new RegExp(`${COMMENT.source}|<!DOCTYPE\\s|<vdd_settings[\\s>]|${ROOT_END.source}`, 'g');

/** The driver reads only its root element. A paste may hold the file twice, or quote settings in its prose. */
function lastFileIn(text: string, warn: Warn): string {
  let file: { start: number; end: number } | undefined;
  let [start, tagBefore] = [0, ''];
  for (const { 0: tag, index } of text.matchAll(BOUNDARY)) {
    if (tag.startsWith('<!--')) continue;
    if (tag.startsWith('</')) {
      if (file) warnOfEarlierListing(warn);
      file = { start, end: index + tag.length };
      start = file.end;
    } else if (!tagBefore.startsWith('<!DOCTYPE')) start = index;
    tagBefore = tag;
  }
  if (!file) return text;
  const above = text.slice(0, file.start);
  const outside = `${ROOT_END.test(above) ? '' : above}\n${text.slice(file.end)}`.replace(COMMENT, '');
  const stray = /<(?:g_)?refresh_rate>\s*[\d.]+/.exec(outside)?.[0];
  if (stray) warn(`Settings outside <vdd_settings> are ignored, such as ${quote(stray)}.`);
  return blanked(above) + text.slice(file.start, file.end);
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

export const VDD_SETTINGS: TextKind<'vdd-settings'> = {
  source: 'vdd-settings',
  is: (text) => /<(vdd_settings[\s/>]|refresh_rate>|g_refresh_rate>)/.test(text),
  marksItsEnds: (text) => ROOT_END.test(text),
  comments: COMMENT,
  read,
};
