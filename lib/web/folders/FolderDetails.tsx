import type { VNode } from 'preact';
import type { Folder, Me } from '../../client/index.ts';
import { mayArrange, ROLE_NAMES } from '../common/roles.ts';
import { formatInstant } from '../common/times.ts';
import { askToLeave } from '../sharing/Collaborators.tsx';
import { api } from '../state/api.ts';
import { LINKS } from '../state/route.ts';
import { moveToTrash } from '../trash/actions.tsx';
import { Button, IconButton } from '../ui/Button.tsx';
import { Card, Facts } from '../ui/Card.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { Name } from '../ui/FileName.tsx';

function askToRenameFolder(folder: Folder): void {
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

export function FolderDetails({ folder, me }: { folder: Folder; me: Me }): VNode {
  const { role } = folder;
  const action =
    role === 'OWNER' ? (
      <div class="row-actions">
        <IconButton icon="edit" label="Rename folder" onClick={() => askToRenameFolder(folder)} />
        <IconButton
          once
          icon="trash"
          label="Move folder to the trash"
          onClick={() => moveToTrash('folder', [folder], LINKS.files)}
        />
      </div>
    ) : (
      <Button onClick={() => askToLeave('folder', folder, me)}>Leave</Button>
    );
  return (
    <Card title="Folder" action={action}>
      <Facts
        entries={{
          Name: <Name>{folder.name}</Name>,
          Owner: folder.owner,
          'Your role': role !== 'OWNER' && ROLE_NAMES[role],
          Created: formatInstant(folder.createdAt),
          Trash: mayArrange(folder) && <a href={LINKS.folderTrash(folder.id)}>Files deleted from it</a>,
        }}
      />
    </Card>
  );
}
