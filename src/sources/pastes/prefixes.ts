/** Takes off what mail programs and logs put before each line. A line may have several such prefixes. */

const PREFIXES = [
  /(?:> ?){0,15}>/,
  // A time of day, after a date as ISO 8601 writes it, or as syslog does with the host's name behind.
  /[A-Z][a-z]{2} +\d\d? [\d:.]{8,15} \S{1,64}(?= |$)/,
  /(?:\d{4}[-/]\d\d[-/]\d\d[T ])?\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-][\d:]{4,5})?(?: std(?:out|err) F)?(?= [^:]|$)/,
  // A step of docker build.
  /#\d+ \d+\.\d+(?= |$)/,
  /\[[^\]\n\\"{]{1,80}\]:?(?= |$)/,
  // A container's or a program's name: not the offset in a hex table, nor the heading of kscreen-doctor.
  /(?!(?:0x)?[\da-fA-F]+h? *[|:]|Output:)\w[\w.@/[\]-]{0,80}(?: {0,40}\||:)(?= |$)/,
];
const PREFIXED_LINE = new RegExp(`^ {0,3}(${PREFIXES.map(({ source }) => source).join('|')}) ?(.*\\n*)`, 'gm');

/** A first word that no kind of file has on all its lines. */
const FOREIGN_WORD = /^\s*(?![\d<{["]|[\da-f]+\W|HKR|Output:)(\S{1,80}) /i;

const MAX_PREFIXES = 5;

/** Times and process numbers differ from line to line. */
function shapeOf(prefix: string): string {
  return prefix.replace(/[\d ]+/g, '');
}

/** Prose may stand around the lines, so a prefix counts once two lines in a row have it. */
function withoutKnownPrefix(text: string): string {
  const common = new Set<string>();
  let [shapeAbove, endAbove] = ['', -1];
  for (const { 0: line, 1: prefix = '', index } of text.matchAll(PREFIXED_LINE)) {
    const shape = shapeOf(prefix);
    if (index === endAbove && shape === shapeAbove) common.add(shape);
    [shapeAbove, endAbove] = [shape, index + line.length];
  }
  if (common.size === 0) return text;
  return text.replace(PREFIXED_LINE, (line, prefix, rest) => (common.has(shapeOf(prefix)) ? rest : line));
}

/** Any other word counts if every line has it. */
function withoutCommonWord(text: string): string {
  const word = FOREIGN_WORD.exec(text)?.[1];
  if (word === undefined || !text.trim().includes('\n')) return text;
  const escaped = word.replace(/\W/g, '\\$&');
  if (new RegExp(`^ *(?!${escaped}(?: |$))\\S`, 'm').test(text)) return text;
  return text.replace(new RegExp(`^ *${escaped} ?`, 'gm'), '');
}

export function withoutPrefixes(whole: string): string {
  let text = whole;
  for (let count = 0; count < MAX_PREFIXES; count++) {
    const shorter = withoutKnownPrefix(text);
    if (shorter === text) break;
    text = shorter;
  }
  return withoutCommonWord(text);
}
