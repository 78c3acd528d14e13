import { cloneElement, type ComponentChildren, type VNode } from 'preact';
import { useId, useLayoutEffect, useRef, useState } from 'preact/hooks';
import { hoursFromNow, LIFETIMES, localTime } from '../common/times.ts';
import { invalidate, type Topic } from '../state/queries.ts';
import { createStore, useStore } from '../state/store.ts';
import { Button, IconButton } from './Button.tsx';
import { type Entered, Field, Form, Select, type TextFieldProps } from './Form.tsx';

const shown = createStore<VNode | null>(null);

let lastKey = 0;

/** One dialog is open at a time. A second takes the place of the first, and none of its state. */
export const openDialog = (dialog: VNode): void => shown.set(cloneElement(dialog, { key: ++lastKey }));
export const closeDialog = (): void => shown.set(null);

export const dialogIsOpen = (): boolean => shown.get() !== null;

export const DialogOutlet = (): VNode | null => useStore(shown);

export function Dialog(props: { title: string; wide?: boolean; children: ComponentChildren }): VNode {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing before removal is what returns the focus to the button that opened it.
    return () => dialog?.close();
  }, []);

  return (
    <dialog
      ref={element}
      class={props.wide ? 'wide' : undefined}
      aria-labelledby={titleId}
      onCancel={closeDialog}
    >
      <h2 id={titleId}>{props.title}</h2>
      {props.children}
      <div class="dialog-close">
        <IconButton icon="close" label="Close" onClick={closeDialog} />
      </div>
    </dialog>
  );
}

interface FormDialogProps {
  title: string;
  action: string;
  destructive?: boolean;
  /** The button for a second way to go on. */
  alternative?: VNode;
  /** What it makes old, where that is less than all that is on screen. */
  changes?: Topic[];
  /** A promise that it returns is awaited. */
  onSubmit: (entered: Entered) => unknown;
  children: ComponentChildren;
}

/** Asks, acts, and closes once the server has agreed. With no field, the focus starts on Cancel. */
export function FormDialog(props: FormDialogProps): VNode {
  const { title, action, destructive, alternative, changes = [], onSubmit, children } = props;

  async function submit(entered: Entered): Promise<void> {
    const self = shown.get();
    try {
      await onSubmit(entered);
      if (shown.get() === self) closeDialog();
      invalidate(...changes);
    } catch (error) {
      // A refusal often means that the screen is old, and a lost answer may hide a change.
      invalidate();
      throw error;
    }
  }

  const others = (
    <>
      <Button onClick={closeDialog}>Cancel</Button>
      {alternative}
    </>
  );
  return (
    <Dialog title={title}>
      <Form onSubmit={submit} action={action} tone={destructive ? 'danger' : 'primary'} others={others}>
        {children}
      </Form>
    </Dialog>
  );
}

/** Asks before what cannot be taken back. Its children are the sentences that say what is lost. */
export function DangerDialog({ children, ...dialog }: FormDialogProps): VNode {
  return (
    <FormDialog destructive {...dialog}>
      <p>{children}</p>
    </FormDialog>
  );
}

/** Asks for a name and nothing else. */
export function askForName(
  title: string,
  action: string,
  save: (name: string) => Promise<unknown>,
  field: TextFieldProps = {},
): void {
  openDialog(
    <FormDialog title={title} action={action} onSubmit={(entered) => save(entered('name'))}>
      <Field label="Name" name="name" required {...field} />
    </FormDialog>,
  );
}

interface ExpiryDialogProps {
  title: string;
  /** Says what happens at that time. */
  label: string;
  current: string | null;
  /** Tells what was granted, which may be sooner than what was asked. */
  save: (time: string | null) => Promise<void>;
  children: string;
}

export function ExpiryDialog({ title, label, current, save, children }: ExpiryDialogProps): VNode {
  const [choice, setChoice] = useState(current === null ? 'never' : 'date');
  const shownTime = current === null ? undefined : localTime(new Date(current), 'minutes');

  function chosenTime(entered: Entered): string | null {
    if (choice === 'never') return null;
    if (choice !== 'date') return hoursFromNow(choice);
    // The field has no seconds, and saving it untouched must change nothing.
    return entered('time') === shownTime ? current : new Date(entered('time')).toISOString();
  }

  return (
    <FormDialog title={title} action="Save" onSubmit={(entered) => save(chosenTime(entered))}>
      <p class="muted">{children}</p>
      <Select
        label={label}
        value={choice}
        options={[['never', 'Never'], ...LIFETIMES, ['date', 'On a date…']]}
        onChange={setChoice}
      />
      {choice === 'date' && (
        <Field
          label="Date and time"
          hint="In your time zone."
          name="time"
          type="datetime-local"
          required
          max="9999-12-30T23:59"
          defaultValue={shownTime}
        />
      )}
    </FormDialog>
  );
}
