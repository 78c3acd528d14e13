import type { VNode } from 'preact';
import type { Folder, Snapshot } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { visibleName } from '../../wording/figures.ts';
import { formatInstant } from '../common/times.ts';
import { api } from '../state/api.ts';
import { toast, toastLasting } from '../state/feedback.ts';
import { Button } from '../ui/Button.tsx';
import { DangerDialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Form.tsx';
import { Named } from '../ui/labels.tsx';

interface NameDialogProps {
  folder: Folder;
  at: string;
  /** The one that ends at that time, if any does. */
  snapshot: Snapshot | undefined;
}

function report({ name, warning }: Snapshot): void {
  const news = name === null ? 'The name was removed' : `Named it ${visibleName(name)}`;
  if (warning) toastLasting(`${news}. ${warning}`);
  else toast(news);
}

export function NameDialog({ folder, at, snapshot }: NameDialogProps): VNode {
  const oldName = snapshot?.name ?? undefined;

  async function save(name: string | null): Promise<void> {
    // The owner's word replaces any name, even one that this screen has not shown.
    const [current] = snapshot ? (await api.listSnapshots(folder.id, { find: snapshot.id })).items : [];
    if (current?.name && current.name !== oldName && current.name !== name)
      throw new Error(`Nothing was changed: this time has just been named ${visibleName(current.name)}.`);
    report(
      await (snapshot
        ? api.updateSnapshot(folder.id, snapshot.id, { name })
        : api.createSnapshot(folder.id, { name, pastTime: at })),
    );
  }

  function askToRemove(name: string): void {
    openDialog(
      <DangerDialog title="Remove the name?" action="Remove name" onSubmit={() => save(null)}>
        Without its name, <Named>{name}</Named> can be thinned out as any other time, and its versions deleted
        for good.
      </DangerDialog>,
    );
  }

  return (
    <FormDialog
      title={oldName ? 'Rename this time' : 'Name this time'}
      action="Save"
      alternative={oldName ? <Button onClick={() => askToRemove(oldName)}>Remove name</Button> : undefined}
      onSubmit={(entered) => save(entered('name').trim())}
    >
      <Field
        label="Name"
        name="name"
        required
        maxLength={LIMITS.snapshotNameLength}
        defaultValue={oldName}
        hint={`For the folder as it was on ${formatInstant(at, 'medium')}. A named time is never thinned out.`}
      />
    </FormDialog>
  );
}
