import { Ajv, type ErrorObject, type ValidateFunction } from 'ajv';
import type { Static, TSchema } from 'typebox';
import { describeError, faultAt, type Place } from './faults.ts';
import { respeller, type Schema, StrayMember } from './respell.ts';

// Nothing is coerced, defaulted or dropped here: every other spelling is the respeller's, and so deliberate.
const ajv = new Ajv({
  verbose: true,
  validateFormats: false,
  validateSchema: false,
  keywords: ['x-expected', 'x-description'],
});

/** Makes a function that takes input as people write it and returns its standard form, or throws a Problem. */
export function reader<T extends TSchema>(schema: T, place: Place = 'body'): (input: unknown) => Static<T> {
  const respell = respeller(schema as Schema, place === 'parameters');
  let validate: ValidateFunction | undefined;
  return (input) => {
    let value: unknown;
    try {
      value = respell(input);
    } catch (error) {
      throw error instanceof StrayMember ? faultAt(place, error.path, error.message) : error;
    }
    validate ??= ajv.compile(schema);
    if (!validate(value)) throw describeError(place, validate.errors?.[0] as ErrorObject);
    return value as Static<T>;
  };
}
