/** Calls Windows' functions and COM methods by name, and keeps track of the objects to release. */
import koffi, { type LibraryHandle, type TypeObject } from 'koffi';
import { messageOf } from '../../problems.ts';
import { CallFailed } from '../host.ts';
import { FUNCTIONS, IIDS, METHODS } from './abi.ts';

export type ComObject = bigint;
/** Where a call leaves the object that it creates. */
export type Slot = [ComObject | null];
/** Takes over a reference, to release it later. */
export type Own = (object: ComObject) => ComObject;

type FunctionName = keyof typeof FUNCTIONS;
type MethodName = keyof typeof METHODS;

/** Never emptied: koffi unloads a library once nothing refers to its functions. */
const functions = new Map<FunctionName, (...args: unknown[]) => unknown>();
const prototypes = new Map<MethodName, TypeObject>();

function load(file: string): LibraryHandle {
  try {
    return koffi.load(file);
  } catch (error) {
    throw new Error(`modematch needs ${file}, which this Windows did not load. ${messageOf(error)}`, { cause: error });
  }
}

export function callFunction<Result = number>(name: FunctionName, ...args: unknown[]): Result {
  const [library, result, ...parameters] = FUNCTIONS[name];
  const bound = functions.get(name) ?? load(`${library}.dll`).func('__stdcall', name, result, parameters);
  functions.set(name, bound);
  return bound(...args) as Result;
}

export function callMethod<Result = number>(object: ComObject, name: MethodName, ...args: unknown[]): Result {
  const [index, result, ...parameters] = METHODS[name];
  const prototype = prototypes.get(name) ?? koffi.proto('__stdcall', null, result, ['void *', ...parameters]);
  prototypes.set(name, prototype);
  const table = koffi.decode(object, 'void *');
  return koffi.call(koffi.decode(table, index * koffi.sizeof('void *'), 'void *'), prototype, object, ...args);
}

export function succeeded(hresult: number): boolean {
  return hresult < 0x8000_0000;
}

export function check(name: FunctionName | MethodName, hresult: number): void {
  if (!succeeded(hresult)) throw new CallFailed(name, hresult);
}

/** Calls a method that returns an HRESULT, and throws if it fails. */
export function invoke(object: ComObject, name: MethodName, ...args: unknown[]): void {
  check(name, callMethod(object, name, ...args));
}

/** Runs `use`, then releases every object that it handed to `own`, the last one first. */
export function withObjects<Result>(use: (own: Own) => Result): Result {
  const objects: ComObject[] = [];
  try {
    return use((object) => {
      objects.push(object);
      return object;
    });
  } finally {
    for (const object of objects.reverse()) callMethod(object, 'IUnknown::Release');
  }
}

export function iid(name: keyof typeof IIDS): object {
  const bytes = Buffer.from(IIDS[name].replaceAll('-', ''), 'hex');
  return {
    Data1: bytes.readUInt32BE(0),
    Data2: bytes.readUInt16BE(4),
    Data3: bytes.readUInt16BE(6),
    Data4: [...bytes.subarray(8)],
  };
}

/** Room for a call to write `count` structs. Never empty, since an empty buffer is passed as NULL. */
export function roomFor(type: TypeObject, count: number): Buffer {
  return Buffer.alloc(Math.max(count, 1) * type.size);
}

export function structsIn<Struct>(buffer: Buffer, type: TypeObject, count: number): Struct[] {
  return Array.from({ length: count }, (_, index) => koffi.decode(buffer, index * type.size, type));
}
