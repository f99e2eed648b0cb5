/** A profile in the service's own JSON. */
import { Problem, quote } from '../problems.ts';
import { readProfileDocument } from '../profile/build.ts';
import { parseJson } from '../schema/json.ts';
import type { ProfileDocument } from '../schema/profile.ts';
import type { TextKind } from './text-kind.ts';
import type { Warn } from './warnings.ts';

const OPENING_LINE = /^[ \t]*\{/m;

export function isProfileJson(text: string): boolean {
  return /^\s*(\{\s*["'}a-z]|\[\s*\{)/i.test(text) || (OPENING_LINE.test(text) && /"adapters"\s*:/i.test(text));
}

function read(text: string, warn: Warn): ProfileDocument {
  if (/^\s*\[\s*\{/.test(text) || /^\s*\{.*\}\n\{/.test(text)) {
    const mend = 'Send one profile, or give JSON Lines of several to modematch import';
    throw new Problem('unreadable-file', `The file holds a list of JSON objects. ${mend}.`);
  }
  const start = Math.max(0, text.search(OPENING_LINE));
  const preface = text.slice(0, start).trim();
  if (preface !== '') warn(`The text above the JSON is ignored: ${quote(preface)}.`);
  const tail = text.slice(text.lastIndexOf('}') + 1);
  const prose = /^[ \t]*\n[^"[\]{]*$/.test(tail) ? tail : '';
  if (prose.trim() !== '') warn(`The text below the JSON is ignored: ${quote(prose.trim())}.`);
  return readProfileDocument(parseJson(text.slice(start, text.length - prose.length)));
}

export const PROFILE_JSON: TextKind<'profile'> = {
  source: 'profile',
  is: (text) => /"adapters"\s*:/i.test(text) && isProfileJson(text),
  read,
};

/** Gives a profile another id. Output ids of the default form, `<id>.<n>`, follow it. */
export function withId(document: ProfileDocument, id: string, warn: Warn): ProfileDocument {
  if (document.id === undefined || document.id === id) return document;
  warn(`The file's id ${quote(document.id)} is replaced by ${quote(id)}.`);
  const prefix = `${document.id}.`;
  const follow = (old: string | undefined): string | undefined =>
    old?.startsWith(prefix) && /^\d+$/.test(old.slice(prefix.length)) ? `${id}.${old.slice(prefix.length)}` : old;
  const adapters = document.adapters.map((adapter) => ({
    ...adapter,
    outputs: adapter.outputs.map((output) => ({ ...output, id: follow(output.id) })),
  }));
  return { ...document, id, adapters };
}
