import type { Folder } from '../../client/index.ts';
import { api } from '../api.ts';
import { LINKS } from '../state/route.ts';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { Named } from '../ui/FileName.tsx';
import { newFileChoices } from '../uploads/newFileChoices.ts';
import { NotApplied } from '../uploads/NotApplied.tsx';
import type { Picked } from '../uploads/picked.ts';
import { chosenProtectionsAndDeletion } from '../uploads/protections.ts';
import { uploadIntoFolder } from '../uploads/start.ts';

/** Asks first where guests would get what the uploader may take to be protected. */
export function addToFolder(folder: Folder, prefix: string, picked: readonly Picked[]): void {
  const upload = (): void => uploadIntoFolder(folder.id, prefix, picked);
  const choices = chosenProtectionsAndDeletion(newFileChoices.get());
  if (folder.visibility !== 'PUBLIC' || choices.length === 0) upload();
  else
    openDialog(
      <FormDialog title="Add to a public folder?" action="Upload" onSubmit={upload}>
        <p>
          The public link of <Named>{folder.name}</Named> is on, so anyone who has it gets what you add.
        </p>
        <NotApplied choices={choices} where="in a folder" />
      </FormDialog>,
    );
}

export function askForNewFolder(): void {
  async function create(name: string): Promise<void> {
    location.hash = LINKS.folder((await api.createFolder({ name })).id);
  }
  openDialog(
    <FormDialog title="New folder" action="Create" onSubmit={(entered) => create(entered('name').trim())}>
      <Field label="Name" name="name" required />
    </FormDialog>,
  );
}

export function askToRenameFolder(folder: Folder): void {
  openDialog(
    <FormDialog
      title="Rename folder"
      action="Rename"
      onSubmit={(entered) => api.updateFolder(folder.id, { name: entered('name').trim() })}
    >
      <Field label="Name" name="name" defaultValue={folder.name} required />
    </FormDialog>,
  );
}
