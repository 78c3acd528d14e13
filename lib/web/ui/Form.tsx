import type { ComponentChildren, InputHTMLAttributes, TextareaHTMLAttributes, VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { LIMITS } from '../../contract/limits.ts';
import { explain } from '../state/failure.ts';
import { Button } from './Button.tsx';
import { Icon, type IconName } from './Icon.tsx';

/** Gives the text of the form's field of that name. */
export type Entered = (name: string) => string;

interface FormProps {
  /** A promise that it returns is awaited. */
  onSubmit: (entered: Entered) => unknown;
  /** The words on the button that submits it. */
  action: string;
  tone?: 'primary' | 'danger';
  icon?: IconName;
  /** The buttons that stand before that one. */
  others?: ComponentChildren;
  /** Shown until the first submission. */
  refusal?: string;
  children?: ComponentChildren;
}

/** Submits once at a time. A refusal is shown in place, and what was typed stays. */
export function Form({ onSubmit, action, tone, icon, others, children, ...initial }: FormProps): VNode {
  const [busy, setBusy] = useState(false);
  const [refusal, setRefusal] = useState(initial.refusal);

  async function submit(form: HTMLFormElement): Promise<void> {
    const data = new FormData(form);
    setBusy(true);
    setRefusal(undefined);
    try {
      await onSubmit((name) => (data.get(name) as string | null) ?? '');
    } catch (error) {
      setRefusal(explain(error).message);
    }
    setBusy(false);
  }

  return (
    <form
      class="form"
      aria-busy={busy}
      onSubmit={(event) => {
        event.preventDefault();
        if (!busy) void submit(event.currentTarget);
      }}
    >
      {children}
      {refusal && <Refusal>{refusal}</Refusal>}
      <div class="form-actions">
        {others}
        <Button type="submit" tone={tone} icon={icon}>
          {action}
        </Button>
      </div>
    </form>
  );
}

export function Refusal({ children }: { children: string }): VNode {
  return (
    <p class="refusal" role="alert">
      <Icon name="alert" />
      {children}
    </p>
  );
}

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
  label: ComponentChildren;
  checked: boolean;
  onChange: (checked: boolean) => void;
  hint?: string;
}

export function Switch({ label, checked, onChange, hint }: SwitchProps): VNode {
  const id = useId();
  return (
    <div class="setting">
      <div>
        <label for={id}>{label}</label>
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
