import type { Enumeration } from '../../modes/enumeration.ts';

/** The name behind an SDK number from the database. */
export function nameOf<Name extends string>(enumeration: Enumeration<Name>, number: number): Name {
  const name = enumeration.nameOf(number);
  if (name === undefined) throw new Error(`The database holds ${number}, which is no ${enumeration.prefix}* value.`);
  return name;
}

export function namesOf<Name extends string>(enumeration: Enumeration<Name>, numbers: readonly number[]): Name[] {
  return numbers.map((number) => nameOf(enumeration, number));
}
