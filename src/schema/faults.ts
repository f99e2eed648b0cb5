/** Words a fault in the input: the member, its value and the mend. */
import type { ErrorObject } from 'ajv';
import { Problem, quote, type Reason } from '../problems.ts';
import type { Schema } from './respell.ts';

/** Where input comes from: a JSON body or file, or the parameters of a query or path. */
export type Place = 'body' | 'parameters';
export type Path = readonly (string | number)[];

export const RATE_FORMS = 'a rate such as 60, 59.94 or "60000/1001", with both parts of the fraction below 2^32';

function pathText(path: Path): string {
  const steps = path.map(String).map((step) => {
    if (/^\d+$/.test(step)) return `[${step}]`;
    return /^[\w-]{1,64}$/.test(step) ? `.${step}` : `[${quote(step)}]`;
  });
  return steps.join('').replace(/^\./, '') || 'The body';
}

/** `detail` continues a sentence that starts with the member's name, and has no final stop. */
export function faultAt(place: Place, path: Path, detail: string, reason: Reason = 'invalid-request'): Problem {
  const steps = path.map((step) => String(step).slice(0, 256));
  const pointer = steps.map((step) => `/${step.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
  const fault = place === 'body' ? { pointer, detail } : { parameter: steps[0], detail };
  return new Problem(reason, `${pathText(place === 'body' ? path : path.slice(0, 1))} ${detail}.`, { errors: [fault] });
}

function expected(schema: Schema): string {
  if (schema['x-expected']) return schema['x-expected'];
  if (schema.title === 'Rate') return RATE_FORMS;
  if (schema.title === 'Format') return 'a DXGI_FORMAT such as R8G8B8A8_UNORM, or its number';
  if (schema.title === 'D3d9Format') return 'a D3DFORMAT such as X8R8G8B8, or its number';
  if (schema.enum) return `one of ${schema.enum.join(', ')}`;
  switch (schema.type) {
    case 'integer':
      return `a whole number from ${schema.minimum} to ${schema.maximum}`;
    case 'number':
      return `a number from ${schema.minimum} to ${schema.maximum}`;
    case 'boolean':
      return 'true or false';
    case 'string':
      return 'a string';
    default:
      return `a JSON ${schema.type}`;
  }
}

export function describeError(place: Place, error: ErrorObject): Problem {
  const { keyword, params, data } = error;
  const schema = error.parentSchema as Schema;
  const steps = error.instancePath.split('/').slice(1);
  const path = steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  switch (keyword) {
    case 'required': {
      const member = schema.properties?.[params.missingProperty] as Schema;
      return faultAt(place, [...path, params.missingProperty], `is missing. Give ${expected(member)}`);
    }
    case 'minItems':
      return faultAt(place, path, `is empty. Give at least ${params.limit}`);
    case 'maxItems':
    case 'maxProperties':
      return faultAt(place, path, `has ${Object.keys(data as object).length} entries. Give at most ${params.limit}`);
    case 'maxLength':
      return faultAt(place, path, `is ${quote(data)}, which is too long. Give at most ${params.limit} characters`);
    default:
      if (place === 'body' && schema.type === 'integer' && typeof data === 'string') {
        return faultAt(place, path, `is ${quote(data)}. Give ${expected(schema)}, without quotes`);
      }
      if (place === 'parameters' && Array.isArray(data)) return faultAt(place, path, `is ${quote(data)}. Give it once`);
      return faultAt(place, path, `is ${quote(data)}. Give ${expected(schema)}`);
  }
}
