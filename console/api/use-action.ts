import { useState } from 'preact/hooks';
import { type Failure, failureOf } from './failure.ts';

export interface Action<Data> {
  readonly data?: Data;
  readonly failure?: Failure;
  readonly busy?: boolean;
  readonly run: (act: () => Promise<Data>) => void;
}

/** A call that a person starts. Its outcome shows only as long as its inputs stay the same, and no later call began. */
export function useAction<Data>(inputs: readonly unknown[]): Action<Data> {
  const [state, setState] = useState<Omit<Action<Data>, 'run'> & { inputs?: readonly unknown[] }>({});
  const current = state.inputs?.every((input, index) => input === inputs[index]) ? state : {};

  function run(act: () => Promise<Data>): void {
    if (current.busy) return;
    const started = { inputs, busy: true };
    const finish = (outcome: typeof state): void => setState((latest) => (latest === started ? outcome : latest));
    setState(started);
    act().then(
      (data) => finish({ inputs, data }),
      (thrown) => finish({ inputs, failure: failureOf(thrown) }),
    );
  }
  return { ...current, run };
}
