import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { bound, Field, options, Select } from '../parts/fields.tsx';
import { FileDrop } from '../parts/file-drop.tsx';
import { Empty } from '../parts/states.tsx';
import { type Driver, Preview } from './preview.tsx';
import { suggestId } from './suggest-id.ts';

const DRIVERS: Record<Driver | '', string> = { '': 'None', nvidia: 'NVIDIA', amd: 'AMD', intel: 'Intel' };

export function AddView({ query }: { query: URLSearchParams }): VNode {
  const [dropped, setDropped] = useState<File>();
  const [pasted, setPasted] = useState('');
  const settings = Object.fromEntries(query);
  const { id, labels = '', driver } = settings;
  const file = useMemo(() => dropped ?? (pasted.trim() ? new Blob([pasted]) : undefined), [dropped, pasted]);
  const suggested = suggestId(dropped?.name ?? '');

  function take(newFile: File | undefined, text = ''): void {
    setDropped(newFile);
    setPasted(text);
  }

  return (
    <div class="with-side wide">
      <div class="heading">
        <h1>Add a host</h1>
        <p>Nothing is stored until you say so.</p>
      </div>
      <section class="panel stack" aria-label="The file">
        <FileDrop
          label="Drop a file, or choose one"
          hint="Its kind is found from its content"
          file={dropped}
          onChange={take}
        />
        <label class="field">
          Or paste it
          <textarea
            rows={5}
            spellcheck={false}
            value={pasted}
            onInput={({ currentTarget }) => take(undefined, currentTarget.value)}
          />
        </label>
        <Field eager label="Id" placeholder={suggested} {...bound(settings, 'id')} />
        <Field label="Labels" placeholder="e.g. region=eu, gpu=t4" {...bound(settings, 'labels')} />
        <Select label="To an EDID, add the sizes of a driver" {...bound(settings, 'driver')}>
          {options(DRIVERS)}
        </Select>
      </section>
      <div class="stack">
        {file ? (
          <Preview file={file} id={id || suggested} labels={labels} driver={(driver || undefined) as Driver} />
        ) : (
          <Empty title="Start from a file that the host already has">
            A monitor's EDID, <code>vdd_settings.xml</code>, <code>option.txt</code>, a profile, or the output of a tool
            such as <code>xrandr --verbose</code>.
          </Empty>
        )}
      </div>
    </div>
  );
}
