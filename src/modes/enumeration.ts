/** A Windows SDK enumeration: its full names, and the number behind each. */
export interface Enumeration<Name extends string = string> {
  readonly prefix: string;
  readonly names: readonly Name[];
  numberOf(name: Name): number;
  nameOf(number: number): Name | undefined;
}

export type NameIn<E> = E extends Enumeration<infer Name> ? Name : never;

export function enumeration<const Prefix extends string, Short extends string>(
  prefix: Prefix,
  members: Record<Short, number>,
): Enumeration<`${Prefix}${Short}`> {
  type Name = `${Prefix}${Short}`;
  // Property keys are interned by the engine, which makes comparing these names as cheap as comparing numbers.
  const numbers = new Map(
    Object.entries(Object.fromEntries(Object.entries<number>(members).map(([short, n]) => [prefix + short, n]))),
  ) as Map<Name, number>;
  const names = new Map([...numbers].map(([name, number]) => [number, name]));
  return {
    prefix,
    names: [...numbers.keys()],
    numberOf: (name) => numbers.get(name) as number,
    nameOf: (number) => names.get(number),
  };
}
