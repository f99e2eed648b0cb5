import { expect, test } from 'vitest';
import { hookJson } from '../../../src/cli/sunshine/hook.ts';
import { withHook, withoutHook } from '../../../src/cli/sunshine/prep-commands.ts';

const [FIRST, SECOND] = [hookJson(['--add']), hookJson(['--output', 'a#]'])];
const THEIRS = '{"do":"sh -c \\"echo {[x]}; modematch apply\\"","undo":"caf\xe9"}';

const FILES = [
  ['', 0],
  ['port = 1\n# global_prep_cmd = [{"do":"x"}]\n', 0],
  ['global_prep_cmd =\nport = 1\n', 0],
  ['global_prep_cmd = []\n', 0],
  ['fps = [\n  30,\n  60\n]\n\tglobal_prep_cmd=[ ] # none\n', 0],
  [`port = 1\nglobal_prep_cmd = [${THEIRS}]\nglobal_prep_cmd = []\n`, 1],
  [`port = 1\nglobal_prep_cmd = [\n  ${THEIRS}, # mine, {\n  ${THEIRS} # too\n]\n\n`, 2],
];
const SAVINGS = [
  (text) => text,
  (text) => text.replaceAll('\n', '\r\n'),
  (text) => text.trimEnd(),
  (text) => text.replaceAll('\n', '\r\n').trimEnd(),
  (text) => `\xef\xbb\xbf# caf\xc3\xa9\n${text}`,
];

/** Of the first list that is not commented out. */
function commandsIn(text) {
  const [, list] = /^\s*global_prep_cmd *= *(\[.*\]|\[[\s\S]*?\n\])/m.exec(text.replace(/#.*/g, ''));
  return JSON.parse(list);
}

test.each(FILES.flatMap(([text, count]) => SAVINGS.map((save) => [save(text), count])))(
  '%j gets one hook after its own commands, and is as it was without it',
  (text, count) => {
    const installed = withHook(withHook(text, FIRST), SECOND);
    expect(commandsIn(installed)).toEqual([...Array(count).fill(THEIRS), SECOND].map((each) => JSON.parse(each)));
    expect(withoutHook(installed)).toBe(text);
    expect(withoutHook(text)).toBe(text);
  },
);

test.each([
  '/old/node /opt/modematch/dist/cli.js apply --add',
  '"C:\\Program Files\\nodejs\\node.exe" "C:\\my tools\\dist\\cli.js" apply',
  '/usr/local/bin/modematch apply',
])('an earlier hook %s is replaced where it stands', (command) => {
  const old = JSON.stringify({ do: command, undo: command.replace(/ apply.*/, ' restore'), elevated: 'false' });
  const text = `global_prep_cmd = [${old},${THEIRS},${old}]`;
  expect(withHook(text, FIRST)).toBe(`global_prep_cmd = [${FIRST},${THEIRS}]`);
  expect(withoutHook(text)).toBe(`global_prep_cmd = [${THEIRS}]`);
});

test("another program's apply is not the hook", () => {
  const text =
    'global_prep_cmd = [{"do":"node /opt/lights/dist/cli.js apply","undo":"node /opt/lights/dist/cli.js off"}]';
  expect(withoutHook(withHook(text, FIRST))).toBe(text);
});

test("a command that a user has added to the hook's line stays", () => {
  const text = withHook('', FIRST).replace('[', `[${THEIRS},`);
  expect(commandsIn(withoutHook(text))).toEqual([JSON.parse(THEIRS)]);
});

test.each([
  ['global_prep_cmd = [{"do":"a"},]', /no list of commands/],
  ['global_prep_cmd = {"do":"a"}', /no list of commands/],
  ['global_prep_cmd = ["caf\xc3\xa9"]', /café.*no list of commands/],
  ['global_prep_cmd = [{"do":"a # b"}]', /a # b.*starts a comment/],
  ['fps = [30, 60\nport = 1\n', /"fps" lacks its closing/],
  [Buffer.from('\ufeffport = 1\n', 'utf16le').toString('latin1'), /UTF-16/],
])('%j is refused', (text, message) => {
  expect(() => withHook(text, FIRST)).toThrow(message);
  expect(() => withoutHook(text)).toThrow(message);
});
