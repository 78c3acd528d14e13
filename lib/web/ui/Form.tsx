import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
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
