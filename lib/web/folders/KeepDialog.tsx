import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Folder, Keep, KeepPreview } from '../../client/index.ts';
import { KEEP_LIMITS } from '../../contract/limits.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { describeKeep, SUGGESTED_KEEP } from '../../wording/keep.ts';
import { api } from '../state/api.ts';
import { toast } from '../state/feedback.ts';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Select } from '../ui/Form.tsx';
import { Named } from '../ui/labels.tsx';

const COUNTS = [
  ['days', 'Every moment, for', 'days'],
  ['daily', 'Ends of days, for', 'days'],
  ['weekly', 'Ends of weeks, for', 'weeks'],
  ['monthly', 'Ends of months, for', 'months'],
] as const;

async function saveKeep(folder: Folder, keep: Keep | null): Promise<void> {
  const saved = await api.updateFolder(folder.id, { keep });
  toast(
    saved.keep ? 'Saved. Older versions will be thinned out' : 'Saved. Every version is kept from now on',
  );
}

function describeLoss({ versions, bytes, more }: KeepPreview): string {
  if (versions === 0 && !more) return 'No version has to go today.';
  const amount = `${plural(versions, 'older version')} (${formatSize(bytes)})`;
  return `${more ? `At least ${amount}` : amount} will be deleted for good, as no kept time needs ${versions === 1 ? 'it' : 'them'}.`;
}

function askToThin(folder: Folder, keep: Keep | null, preview: KeepPreview): void {
  openDialog(
    <FormDialog
      destructive
      title={keep ? 'Thin out the history?' : 'Let the trash go?'}
      action={keep ? 'Thin out' : 'Go on'}
      onSubmit={() => saveKeep(folder, keep)}
    >
      <p>
        <strong>{describeLoss(preview)}</strong>
      </p>
      {keep ? (
        <>
          <p>
            <Named>{folder.name}</Named> can still be rewound to {describeKeep(keep)}.
          </p>
          <p class="muted">
            More goes as time passes. A file stays in the trash for as long as a kept time needs it.
          </p>
        </>
      ) : (
        <p>They are past their time in the trash, where only the kept times held them.</p>
      )}
    </FormDialog>,
  );
}

export function KeepDialog({ folder }: { folder: Folder }): VNode {
  const [choice, setChoice] = useState<'all' | 'some'>('some');
  const shown: Keep = folder.keep ?? SUGGESTED_KEEP;

  async function submit(entered: Entered): Promise<void> {
    const keep =
      choice === 'all'
        ? null
        : (Object.fromEntries(COUNTS.map(([name]) => [name, Number(entered(name))])) as Keep);
    const preview = await api.previewKeep(folder.id, keep);
    if (keep || preview.versions > 0) askToThin(folder, keep, preview);
    else await saveKeep(folder, null);
  }

  return (
    <FormDialog
      title="What to keep"
      action={choice === 'all' ? 'Save' : 'See what would go'}
      onSubmit={submit}
    >
      <Select
        label="Keep"
        value={choice}
        options={[
          ['some', 'Less as it gets older'],
          ['all', 'Every version'],
        ]}
        onChange={setChoice}
      />
      {choice === 'all' ? (
        <p class="muted">
          The history grows without limit. Deleted files leave the trash after its usual time, and what has
          been thinned out does not come back.
        </p>
      ) : (
        <>
          <div class="field-pair">
            {COUNTS.map(([name, label, unit]) => (
              <Field
                key={name}
                {...{ name, label }}
                hint={unit}
                type="number"
                required={name === 'days'}
                min={name === 'days' ? 1 : 0}
                max={KEEP_LIMITS[name]}
                defaultValue={String(shown[name] ?? 0)}
              />
            ))}
          </div>
          <p class="muted">Named times are always kept. A day ends at midnight UTC.</p>
        </>
      )}
    </FormDialog>
  );
}
