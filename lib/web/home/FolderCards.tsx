import type { VNode } from 'preact';
import type { Folder, Me } from '../../client/index.ts';
import { isOwn, ROLE_NAMES } from '../common/roles.ts';
import { DirectoryRow } from '../lists/DirectoryRow.tsx';
import { byName } from '../lists/order.ts';
import { AskButton } from '../requests/AskDialog.tsx';
import { FolderAccess } from '../sharing/badges.tsx';
import { api } from '../state/api.ts';
import { useFolders } from '../state/folders.ts';
import type { Loading } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { Button } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { Loaded, Pending } from '../ui/States.tsx';

function askForNewFolder(): void {
  async function create(name: string): Promise<void> {
    location.hash = LINKS.folder((await api.createFolder({ name })).id);
  }
  openDialog(
    <FormDialog title="New folder" action="Create" onSubmit={(entered) => create(entered('name').trim())}>
      <Field label="Name" name="name" required />
    </FormDialog>,
  );
}

function FolderGrid({ folders }: { folders: Folder[] }): VNode {
  return (
    <ul class="folder-grid">
      {folders.toSorted(byName).map((folder) => (
        <DirectoryRow
          key={folder.id}
          name={folder.name}
          link={LINKS.folder(folder.id)}
          note={folder.role === 'OWNER' ? undefined : `From ${folder.owner} · ${ROLE_NAMES[folder.role]}`}
          badges={<FolderAccess folder={folder} />}
        />
      ))}
    </ul>
  );
}

export function OwnFolders({ from, me }: { from: Loading<Folder[]>; me: Me }): VNode {
  const add = (
    <div class="cluster folder-actions">
      <AskButton me={me} />
      <Button icon="plus" onClick={askForNewFolder}>
        New folder
      </Button>
    </div>
  );
  return (
    <Card title="Folders" action={add}>
      <Loaded from={from} what="your folders">
        {(all) => {
          const own = all.filter(isOwn);
          if (own.length > 0) return <FolderGrid folders={own} />;
          return <small class="card-body">None yet. A folder can be wound back to any earlier time.</small>;
        }}
      </Loaded>
    </Card>
  );
}

/** Shows only where there are some. */
export function SharedFolders(): VNode | null {
  const loading = useFolders();
  const shared = loading.value?.filter(({ role }) => role !== 'OWNER') ?? [];
  if (shared.length === 0 && !loading.failure) return null;
  return (
    <Card title="Folders">
      {loading.failure ? <Pending from={loading} what="shared folders" /> : <FolderGrid folders={shared} />}
    </Card>
  );
}
