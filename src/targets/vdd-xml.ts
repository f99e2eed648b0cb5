/** Puts <resolution> elements into a vdd_settings.xml: after those that it has, and laid out like them. */
import type { Timing } from '../modes/mode.ts';
import { hertz } from '../modes/rate.ts';
import { Problem } from '../problems.ts';
import { textFile } from './text-file.ts';

const COMMENT_OR_TAG = /<!--[\s\S]*?(?:-->|$)|<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<(\/?\w+)(?:\s[^<>]*)?>/g;
const DEFAULT_STEP = '    ';

interface Tag {
  readonly start: number;
  readonly end: number;
}

/** The last tag of each name, such as `width` or `/resolution`, outside comments. */
function lastTags(text: string): Map<string, Tag> {
  const tags = new Map<string, Tag>();
  for (const { 0: whole, 1: name, index } of text.matchAll(COMMENT_OR_TAG)) {
    if (name) tags.set(name, { start: index, end: index + whole.length });
  }
  return tags;
}

/** Undefined if the tag does not start its line. */
function indentOf(text: string, tag: Tag | undefined): string | undefined {
  if (!tag) return undefined;
  let start = tag.start;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return text[start - 1] === '\n' || text[start - 1] === '\r' ? text.slice(start, tag.start) : undefined;
}

/** `outer` and `inner` go before the tags: a line end and an indent, or nothing. */
function elements(modes: readonly Timing[], outer: string, inner: string): string {
  const element = ({ width, height, refreshRate }: Timing): string =>
    `${outer}<resolution>${inner}<width>${width}</width>${inner}<height>${height}</height>` +
    `${inner}<refresh_rate>${hertz(refreshRate)}</refresh_rate>${inner && outer}</resolution>`;
  return modes.map(element).join('');
}

function section(modes: readonly Timing[], indent: string): string {
  const inside = `\n${indent}${DEFAULT_STEP}`;
  return `\n${indent}<resolutions>${elements(modes, inside, inside + DEFAULT_STEP)}\n${indent}</resolutions>`;
}

export function freshSettings(modes: readonly Timing[]): Buffer {
  const text = `<?xml version="1.0" encoding="utf-8"?>
<vdd_settings>
    <monitors>
        <count>1</count>
    </monitors>
    <gpu>
        <friendlyname>default</friendlyname>
    </gpu>${section(modes, DEFAULT_STEP)}
</vdd_settings>
`;
  return Buffer.from(text.replaceAll('\n', '\r\n'));
}

export function withResolutions(bytes: Buffer, modes: readonly Timing[]): Buffer {
  const { text, insert } = textFile(bytes);
  const tags = lastTags(text);
  const onNewLine = (name: string): string => indentOf(text, tags.get(name))?.replace(/^/, '\n') ?? '';

  const last = tags.get('/resolution');
  if (last) {
    // A comment on the same line stays with the element before it.
    const rest =
      /^[ \t]*(?:<!--(?:(?!-->).)*-->[ \t]*)?(?=[\r\n])/.exec(text.slice(last.end, last.end + 1000))?.[0] ?? '';
    return insert([last.end + rest.length, elements(modes, onNewLine('resolution'), onNewLine('width'))]);
  }
  const parent = tags.get('/resolutions') ?? tags.get('/vdd_settings');
  if (!parent) {
    throw new Problem(
      'unreadable-file',
      "The XML has no <vdd_settings> to add modes to. Send the driver's whole file.",
    );
  }
  const at = text.slice(0, parent.start).trimEnd().length;
  const inside = `\n${indentOf(text, parent) ?? ''}${DEFAULT_STEP}`;
  return insert([
    at,
    tags.has('/resolutions') ? elements(modes, inside, inside + DEFAULT_STEP) : section(modes, DEFAULT_STEP),
  ]);
}
