const KEPT_VALUES = 4096;

/** Hands out one copy of the value for each recent key. */
export type Interning<T> = (key: string, make: () => T) => T;

/** The hosts of a fleet repeat most of what they hold. One copy saves memory, and stays in the processor's cache. */
export function interning<T>(): Interning<T> {
  const recent = new Map<string, T>();
  return (key, make) => {
    const known = recent.get(key);
    if (known !== undefined) return known;
    if (recent.size === KEPT_VALUES) recent.clear();
    const value = make();
    recent.set(key, value);
    return value;
  };
}
