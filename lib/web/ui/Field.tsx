import type { ComponentChildren, InputHTMLAttributes, TextareaHTMLAttributes, VNode } from 'preact';
import { useId } from 'preact/hooks';
import { LIMITS } from '../../contract/limits.ts';

type FieldProps = { label: string; hint?: string } & InputHTMLAttributes;

/** What may be set on a field whose type is fixed. */
export type TextFieldProps = Omit<FieldProps, 'type' | 'role' | 'list' | 'label'>;

export function Field({ label, hint, ...input }: FieldProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <input id={id} autocomplete="off" aria-describedby={hint && `${id}-hint`} {...input} />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

/** For choosing a link's password. */
export function PasswordField(props: TextFieldProps & { label: string }): VNode {
  return <Field type="password" autocomplete="new-password" maxLength={LIMITS.passwordLength} {...props} />;
}

export function TextArea({ label, ...area }: { label: string } & TextareaHTMLAttributes): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <textarea id={id} rows={2} dir="auto" {...area} />
    </div>
  );
}

interface SelectProps<Value extends string> {
  label: string;
  labelHidden?: boolean;
  value: Value;
  options: readonly (readonly [value: Value, text: string])[];
  onChange: (value: Value) => void;
}

export function Select<Value extends string>(props: SelectProps<Value>): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={props.labelHidden ? 'visually-hidden' : undefined}>
        {props.label}
      </label>
      <select
        id={id}
        value={props.value}
        onChange={(event) => props.onChange(event.currentTarget.value as Value)}
      >
        {props.options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

interface SwitchProps {
  checked: boolean;
  onChange: (checked: boolean) => void;
  hint?: string;
  children: ComponentChildren;
}

export function Switch({ checked, onChange, hint, children }: SwitchProps): VNode {
  const id = useId();
  return (
    <div class="setting">
      <div>
        <label for={id}>{children}</label>
        {hint && <small id={`${id}-hint`}>{hint}</small>}
      </div>
      <input
        id={id}
        type="checkbox"
        role="switch"
        checked={checked}
        aria-describedby={hint && `${id}-hint`}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
    </div>
  );
}
