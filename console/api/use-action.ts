import { useState } from 'preact/hooks';
import { type Failure, failureOf } from './failure.ts';

export interface Action<Data> {
  readonly data?: Data;
  readonly failure?: Failure;
  readonly busy?: boolean;
  readonly run: (act: () => Promise<Data>) => void;
}

/** A call that a person starts. Its outcome shows only as long as its inputs stay the same. */
export function useAction<Data>(inputs: readonly unknown[]): Action<Data> {
  const [state, setState] = useState<Omit<Action<Data>, 'run'> & { inputs?: readonly unknown[] }>({});
  const current = state.inputs?.every((input, index) => input === inputs[index]) ? state : {};

  function run(act: () => Promise<Data>): void {
    if (current.busy) return;
    setState({ inputs, busy: true });
    act().then(
      (data) => setState({ inputs, data }),
      (thrown) => setState({ inputs, failure: failureOf(thrown) }),
    );
  }
  return { ...current, run };
}
