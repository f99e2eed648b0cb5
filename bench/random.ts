/** Seeded, so that every run meets the same fleet and the same requests. */
export interface Random {
  /** From 0 up to, not including, `bound`. */
  below(bound: number): number;
  pick<T>(values: readonly T[]): T;
}

export function seeded(seed: number): Random {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  function below(bound: number): number {
    // Marsaglia's 32-bit xorshift.
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.floor(((state >>> 0) / 2 ** 32) * bound);
  }
  return { below, pick: <T>(values: readonly T[]) => values[below(values.length)] as T };
}
