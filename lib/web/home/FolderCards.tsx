import type { VNode } from 'preact';
import type { Folder } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { isOwn, ROLE_NAMES } from '../common/people.ts';
import { byName } from '../lists/order.ts';
import { AskButton } from '../requests/AskDialog.tsx';
import { FolderAccess } from '../sharing/link.tsx';
import { api } from '../state/api.ts';
import { filtered, type Loading, useFolders } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { Button } from '../ui/Button.tsx';
import { askForName } from '../ui/Dialog.tsx';
import { Age } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { LoadedList } from '../ui/States.tsx';

function askForNewFolder(): void {
  async function create(name: string): Promise<void> {
    location.hash = LINKS.folder((await api.createFolder({ name: name.trim() })).id);
  }
  askForName('New folder', 'Create', create);
}

function FolderRow({ folder }: { folder: Folder }): VNode {
  const { id, name, owner, role, bytes, lastPush } = folder;
  const facts = [
    role !== 'OWNER' && `From ${owner} · ${ROLE_NAMES[role]}`,
    bytes !== null && formatSize(bytes),
    lastPush && <Age label="Pushed" since={lastPush.at} />,
  ];
  const access = <FolderAccess folder={folder} />;
  return <Row picture="folder" title={name} link={LINKS.folder(id)} facts={facts} note={access} />;
}

function FolderGrid({ from, ...list }: { from: Loading<Folder[]>; what: string; empty?: VNode }): VNode {
  return (
    <LoadedList from={{ ...from, value: from.value?.toSorted(byName) }} class="folder-grid" {...list}>
      {(folder) => <FolderRow key={folder.id} folder={folder} />}
    </LoadedList>
  );
}

export function OwnFolders({ from }: { from: Loading<Folder[]> }): VNode {
  const none = <small class="card-body">None yet. A folder can be wound back to any earlier time.</small>;
  const add = (
    <div class="cluster folder-actions">
      <AskButton />
      <Button icon="plus" onClick={askForNewFolder}>
        New folder
      </Button>
    </div>
  );
  return (
    <Card title="Folders" action={add}>
      <FolderGrid from={filtered(from, isOwn)} what="your folders" empty={none} />
    </Card>
  );
}

/** Shows only where there are some. */
export function SharedFolders(): VNode | null {
  const shared = filtered(useFolders(), (folder) => !isOwn(folder));
  if (!shared.value?.length && !shared.failure) return null;
  return (
    <Card title="Folders">
      <FolderGrid from={shared} what="shared folders" />
    </Card>
  );
}
