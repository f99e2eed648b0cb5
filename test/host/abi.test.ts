/** Turns our declarations into assertions in C, and compiles them against mingw-w64's Windows headers. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { beforeEach, expect, test } from 'vitest';
import { FAILURE_NAMES } from '../../src/host/host.ts';
import { ADVANCED_COLOR_BITS, CONSTANTS, FUNCTIONS, IIDS, METHODS, STRUCTS } from '../../src/host/windows/abi.ts';
import { iid } from '../../src/host/windows/calls.ts';
import { requireSetup } from './setup.ts';

const HEADERS = '/usr/share/mingw-w64/include';
const INCLUDES = ['stddef', 'windows', 'dxgi1_2', 'd3d11', 'd3d9'].map((name) => `#include <${name}.h>\n`).join('');

beforeEach((context) =>
  requireSetup(
    context,
    [HEADERS, '/usr/bin/gcc'].filter((path) => !existsSync(path)),
  ),
);

/** A native 64-bit gcc lays these structs out as Windows does, since the headers avoid `long` for it. */
function gcc(mode: string, source: string) {
  const own = spawnSync('gcc', ['-print-file-name=include'], { encoding: 'utf8' }).stdout.trim();
  const paths = ['-nostdinc', '-isystem', HEADERS, '-isystem', own];
  const macros = [
    '_WIN32',
    '_WIN64',
    '__cdecl=',
    '__stdcall=',
    '__declspec(x)=',
    'WIN32_LEAN_AND_MEAN',
    '_WIN32_WINNT=0xA00',
  ];
  const args = [
    ...mode.split(' '),
    '-w',
    '-fshort-wchar',
    ...paths,
    ...macros.map((macro) => `-D${macro}`),
    '-xc',
    '-',
  ];
  return spawnSync('gcc', args, { input: source, encoding: 'utf8', maxBuffer: 2 ** 26 });
}

/** The compiler's errors, less the one for a false claim that shows it to be checking. */
function refuted(claims: string[]): string[] {
  const source = [...claims, '1 == 2'].map((claim) => `_Static_assert(${claim}, "${claim}");`).join('\n');
  const errors = gcc('-fsyntax-only', INCLUDES + source).stderr.match(/error: .*/g) ?? [];
  expect(errors.pop()).toContain('1 == 2');
  return errors;
}

function memberClaims(struct: string, type, prefix = '', base = 0): string[] {
  return Object.values(type.members ?? {}).flatMap(({ name, type, offset }) => [
    `offsetof(${struct}, ${prefix}${name}) == ${base + offset}`,
    `sizeof(((${struct} *)0)->${prefix}${name}) == ${type.size}`,
    ...memberClaims(struct, type, `${prefix}${name}.`, base + offset),
  ]);
}

/** A call with the wrong number of arguments does not compile. */
function callClaim(callee: string, result, parameters: unknown[]): string {
  return `sizeof(${callee}(${parameters.map(() => 0)})) == ${result.size}`;
}

test('every struct has the size of the SDK, and every member its offset and size', () => {
  const claims = Object.entries(STRUCTS).flatMap(([name, type]) => [
    `sizeof(${name}) == ${type.size}`,
    ...memberClaims(name, type),
  ]);
  expect(refuted(claims)).toEqual([]);
});

test('every method has the index of the SDK, and every method and function its number of parameters', () => {
  const methods = Object.entries(METHODS).flatMap(([name, [index, result, ...parameters]]) => {
    const [owner, method] = name.split('::');
    return [
      `offsetof(${owner}Vtbl, ${method}) == ${index} * sizeof(void *)`,
      callClaim(`((${owner}Vtbl *)0)->${method}`, result, ['this', ...parameters]),
    ];
  });
  const functions = Object.entries(FUNCTIONS).map(([name, [, result, ...rest]]) => callClaim(name, result, rest));
  expect(refuted([...methods, ...functions])).toEqual([]);
});

test('every constant and HRESULT has the value of the SDK', () => {
  const values = [...Object.entries(CONSTANTS), ...[...FAILURE_NAMES].map(([value, name]) => [name, value])];
  expect(refuted(values.map(([name, value]) => `(UINT)(${name}) == ${value}u`))).toEqual([]);
});

test('every bit of the advanced colour information is where the SDK has it', () => {
  // No constant expression can read a bit field, but the optimiser drops each call whose condition is false.
  const checks = [...Object.entries(ADVANCED_COLOR_BITS), ['advancedColorEnabled', 0]].map(
    ([name, bit]) => `info.value = 0; info.${name} = 1; if (info.value != ${bit}) misplaced_${name}();`,
  );
  const source = `${INCLUDES}void check(void) { DISPLAYCONFIG_GET_ADVANCED_COLOR_INFO info; ${checks.join(' ')} }`;
  expect(gcc('-S -O1 -o -', source).stdout.match(/misplaced_\w+/g)).toEqual(['misplaced_advancedColorEnabled']);
});

test('every interface has the GUID of the SDK', () => {
  const { stdout } = gcc('-E', `#define INITGUID\n${INCLUDES}`);
  for (const name of Object.keys(IIDS)) {
    const definition = new RegExp(`IID_${name} = ([^;]*);`).exec(stdout)?.[1];
    expect(Object.values(iid(name)).flat(), name).toEqual(definition.match(/0x\w+/g).map(Number));
  }
});
