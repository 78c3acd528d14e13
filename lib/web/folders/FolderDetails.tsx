import type { VNode } from 'preact';
import type { Folder, Me } from '../../client/index.ts';
import { formatInstant } from '../format.ts';
import { askToLeave } from '../sharing/Collaborators.tsx';
import { mayArrange, ROLE_NAMES } from '../sharing/roles.ts';
import { LINKS } from '../state/route.ts';
import { trashFolder } from '../trash/actions.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { Facts } from '../ui/Facts.tsx';
import { Name } from '../ui/FileName.tsx';
import { askToRenameFolder } from './folderDialogs.tsx';

export function FolderDetails({ folder, me }: { folder: Folder; me: Me }): VNode {
  const { role } = folder;
  const action =
    role === 'OWNER' ? (
      <div class="row-actions">
        <IconButton icon="edit" label="Rename folder" onClick={() => askToRenameFolder(folder)} />
        <IconButton once icon="trash" label="Move folder to the trash" onClick={() => trashFolder(folder)} />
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
