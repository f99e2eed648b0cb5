import type { VNode } from 'preact';
import type { Schemas } from '../api/client.ts';
import type { Reply } from '../api/use-reply.ts';
import { Field, options, Select } from '../parts/fields.tsx';
import { Empty, Loaded, Warnings } from '../parts/states.tsx';
import { counted, timingText } from '../parts/timing.ts';
import { change } from '../route.ts';
import { Download } from './download.tsx';
import { TARGETS, type Wishes } from './wishes.ts';

function Summary({ advice: { add, meanScore } }: { advice: Schemas['Advice'] }): VNode {
  const [now, after] = [meanScore.now.toFixed(2), meanScore.after.toFixed(2)];
  return (
    <>
      <p role="status">
        {add.length > 0
          ? `With ${counted(add.length, 'new mode')}, the ticked clients' mean score goes from ${now} to ${after}.`
          : `No mode to add within the budget. The ticked clients' mean score is ${now}.`}
      </p>
      <ul class="labels" aria-label="New modes">
        {add.map(timingText).map((text) => (
          <li key={text} class="tag new">
            + {text}
          </li>
        ))}
      </ul>
    </>
  );
}

interface Props {
  readonly id: string;
  readonly wishes: Wishes;
  /** Null with no client ticked. */
  readonly advice: Reply<Schemas['Advice'] | null>;
}

export function AdvicePanel({ id, wishes, advice }: Props): VNode {
  return (
    <section class="panel stack">
      <h2>Modes to add</h2>
      <div class="columns">
        <Select label="File for" value={wishes.target} onChange={(target) => change({ target })}>
          {options(Object.fromEntries(Object.entries(TARGETS).map(([target, { name }]) => [target, name])))}
        </Select>
        <Field
          eager
          numeric
          label="Budget of modes"
          placeholder="the file's limit"
          value={String(wishes.maxNewModes ?? '')}
          onChange={(maxNewModes) => change({ maxNewModes })}
        />
      </div>
      <Loaded reply={advice} doing="Choosing modes">
        {(data) =>
          data ? (
            <>
              <Summary advice={data} />
              <Warnings warnings={data.warnings} />
            </>
          ) : (
            <Empty title="Tick the clients that this host serves">
              You get the modes to add, and the file that adds them.
            </Empty>
          )
        }
      </Loaded>
      {wishes.client.length > 0 && (
        <Download key={wishes.target} id={id} wishes={wishes} warned={advice.data?.warnings} />
      )}
    </section>
  );
}
