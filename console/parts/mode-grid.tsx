import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { type Cell, type GridMode, gridOf } from './grid.ts';
import { counted, type Timing } from './timing.ts';

const ROWS_AT_A_TIME = 50;
const MARKS: Record<Cell['kind'], string> = { listed: '', interlaced: 'i', new: '+' };

function Mark({ cell: { kind, rates } }: { cell: Cell }): VNode {
  const text = [...rates].join(', ');
  return (
    <span class={`mark ${kind}`} role="img" title={text}>
      {MARKS[kind]}
    </span>
  );
}

interface Props {
  readonly name: string;
  readonly modes: readonly GridMode[];
  readonly added?: readonly Timing[];
}

export function ModeGrid({ name, modes, added }: Props): VNode {
  const { columns, rows } = useMemo(() => gridOf(modes, added), [modes, added]);
  const [shown, setShown] = useState(ROWS_AT_A_TIME);
  const kinds = new Set([...rows.values()].flatMap((row) => [...row.values()].map(({ kind }) => kind)));
  if (rows.size === 0) return <p class="muted">It lists no modes.</p>;
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <section class="scroll" tabIndex={0} aria-label={`Modes of ${name}`}>
        <table class="grid">
          <thead>
            <tr>
              <th scope="col">Size \ Hz</th>
              {columns.map((column) => (
                <th key={column} scope="col">
                  {column}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...rows].slice(0, shown).map(([size, row]) => (
              <tr key={size}>
                <th scope="row">{size}</th>
                {columns.map((column) => {
                  const cell = row.get(column);
                  return <td key={column}>{cell && <Mark cell={cell} />}</td>;
                })}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      <p class="row apart muted">
        <small>
          {counted(rows.size, 'size')}. Columns are whole hertz.
          {kinds.has('new') && ' + is a mode to add.'}
          {kinds.has('interlaced') && ' i is interlaced only.'}
        </small>
        {rows.size > shown && (
          <button type="button" onClick={() => setShown(shown + ROWS_AT_A_TIME)}>
            More sizes
          </button>
        )}
      </p>
    </>
  );
}
