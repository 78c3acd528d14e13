import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { hoursFromNow, LIFETIMES, localTime } from '../common/times.ts';
import { FormDialog } from './Dialog.tsx';
import { type Entered, Field, Select } from './Form.tsx';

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
