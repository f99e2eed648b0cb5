/** Form controls with their labels. */
import type { ComponentChildren, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { change } from '../route.ts';

interface Control<Value> {
  readonly label: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

/** The props that tie a control to a setting in the URL. */
export function bound<Settings>(settings: Settings, name: keyof Settings): Omit<Control<string>, 'label'> {
  return { value: String(settings[name] ?? ''), onChange: (value) => change({ [name]: value }) };
}

interface FieldProps extends Control<string> {
  readonly placeholder?: string;
  readonly numeric?: boolean;
  /** Reports each keystroke. Otherwise a value counts on Enter, or on leaving the field. */
  readonly eager?: boolean;
}

export function Field({ label, value, onChange, placeholder, numeric, eager }: FieldProps): VNode {
  const [draft, setDraft] = useState<string>();
  return (
    <label class="field">
      {label}
      <input
        type="text"
        inputMode={numeric ? 'decimal' : 'text'}
        autocapitalize="off"
        spellcheck={false}
        placeholder={placeholder}
        value={draft ?? value}
        onInput={({ currentTarget }) => {
          setDraft(currentTarget.value);
          if (eager) onChange(currentTarget.value.trim());
        }}
        onChange={({ currentTarget }) => {
          onChange(currentTarget.value.trim());
          setDraft(undefined);
        }}
        // An edit that was undone gives no change event.
        onBlur={() => setDraft(undefined)}
      />
    </label>
  );
}

export function Select({ label, value, onChange, children }: Control<string> & { children: ComponentChildren }): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={({ currentTarget }) => onChange(currentTarget.value)}>
        {children}
      </select>
    </div>
  );
}

/** An option for each value, under its name. */
export function options(names: Record<string, string>): VNode[] {
  return Object.entries(names).map(([value, name]) => (
    <option key={value} value={value}>
      {name}
    </option>
  ));
}

export function Check({ label, value, onChange }: Control<boolean>): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={({ currentTarget }) => onChange(currentTarget.checked)} />
      {label}
    </label>
  );
}
