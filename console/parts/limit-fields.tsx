import type { VNode } from 'preact';
import { bound, Field, options, Select } from './fields.tsx';
import type { Limits } from './limits.ts';

const HDR_CHOICES: Record<NonNullable<Limits['hdr']> | '', string> = {
  '': 'Default',
  prefer: 'Prefer',
  require: 'Require',
  off: 'Off',
};

export function LimitFields({ limits, defaultAlign }: { limits: Limits; defaultAlign: string }): VNode {
  return (
    <>
      <div class="columns">
        <Select label="HDR" {...bound(limits, 'hdr')}>
          {options(HDR_CHOICES)}
        </Select>
        <Field label="Align sides to" numeric placeholder={defaultAlign} {...bound(limits, 'align')} />
      </div>
      <div class="columns">
        <Field label="Max width" numeric placeholder="any" {...bound(limits, 'maxWidth')} />
        <Field label="Max height" numeric placeholder="any" {...bound(limits, 'maxHeight')} />
      </div>
    </>
  );
}
