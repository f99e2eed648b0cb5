/** Reads the settings in an XML file. No entity is expanded or fetched, other than XML's own five. */
import sax from 'sax';
import { Problem, quote } from '../../problems.ts';
import { blanked } from '../lines.ts';
import type { Warn } from '../warnings.ts';

/** An element that holds text and no other element. */
export interface Setting {
  readonly name: string;
  readonly parent: string | undefined;
  /** The same for the settings of one parent element. */
  readonly group: number | undefined;
  readonly value: string;
  readonly line: number;
}

/** Settings need 5 levels and few attributes. Beyond these limits the parser's time grows with the square. */
const MAX_DEPTH = 32;
const MAX_ATTRIBUTES = 64;
/** Each fault costs the parser an Error with its stack. */
const MAX_FAULTS = 100;

/** The content type that an XML declaration at the start of the bytes amounts to, if it names an encoding. */
export function declaredContentType(bytes: Buffer): string | undefined {
  const encoding = /^\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  return encoding && `text/xml; charset=${encoding}`;
}

/** Visits the settings in their order. Throws a Problem if the XML is cut short or too damaged to read. */
export function visitSettings(text: string, visit: (setting: Setting) => void, warn: Warn): void {
  const options = { position: true, strictEntities: true };
  const parser = sax.parser(true, options);
  const open: { name: string; group: number }[] = [];
  let value: string | undefined;
  let attributes = 0;
  let faults = 0;

  const refuse = (cause: string): never => {
    throw new Problem('unreadable-file', `The XML ${cause}, at line ${parser.line + 1}. Send the driver's whole file.`);
  };
  parser.onerror = ({ message }) => {
    const fault = quote(message.split('\n', 1)[0]);
    if (++faults > MAX_FAULTS) refuse(`has more than ${MAX_FAULTS} faults, such as ${fault}`);
    warn(`Line ${parser.line + 1} is not well-formed XML, so the driver may stop reading there: ${fault}.`);
    parser.resume();
  };
  parser.ondoctype = () => warn('The DOCTYPE is ignored, and the entities that it declares are not expanded.');
  parser.onattribute = () => {
    if (++attributes > MAX_ATTRIBUTES) refuse(`has an element with more than ${MAX_ATTRIBUTES} attributes`);
  };
  parser.onopentag = ({ name }) => {
    if (open.push({ name, group: parser.position }) > MAX_DEPTH) refuse(`nests more than ${MAX_DEPTH} levels deep`);
    value = '';
    attributes = 0;
  };
  parser.ontext = parser.oncdata = (piece) => {
    if (value !== undefined) value += piece;
  };
  parser.onclosetag = (name) => {
    open.pop();
    const { name: parent, group } = open.at(-1) ?? {};
    if (value !== undefined) visit({ name, parent, group, value: value.trim(), line: parser.line + 1 });
    value = undefined;
  };

  parser.write(blankAroundMarkup(text));
  if (open.length > 0) refuse(`is cut short: ${quote(open.at(-1)?.name)} is still open`);
}

/** Drops the prose or code fence that a paste has around it, and keeps the line numbers. */
function blankAroundMarkup(text: string): string {
  const start = Math.max(0, text.search(/<(\?xml\s|!--|!DOCTYPE\s|vdd_settings[\s>]|\w+>\s*[<\d])/));
  return blanked(text.slice(0, start)) + text.slice(start, text.lastIndexOf('>') + 1);
}
