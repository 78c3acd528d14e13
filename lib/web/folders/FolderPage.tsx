import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Folder } from '../../client/index.ts';
import { visibleName } from '../../wording/figures.ts';
import { directoryName } from '../common/prefixes.ts';
import { mayArrange, ROLE_NAMES } from '../common/roles.ts';
import { formatInstant } from '../common/times.ts';
import { ItemList } from '../items/ItemList.tsx';
import { itemsIn, searchFolder } from '../items/items.ts';
import { crumbsTo } from '../lists/crumbs.ts';
import { NewArrivals, useArrivals } from '../requests/arrivals.ts';
import { RequestsCard } from '../requests/RequestsCard.tsx';
import { Collaborators, LeaveButton } from '../sharing/Collaborators.tsx';
import { FolderSharing } from '../sharing/Sharing.tsx';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { toastFailure } from '../state/toast.ts';
import { chosenProtectionsAndDeletion, newFileChoices } from '../transfers/newFileChoices.ts';
import type { Picked } from '../transfers/picked.ts';
import { uploadIntoFolder } from '../transfers/start.ts';
import { moveToTrash } from '../trash/actions.tsx';
import { Breadcrumbs } from '../ui/Breadcrumbs.tsx';
import { IconButton } from '../ui/Button.tsx';
import { Card, Facts } from '../ui/Card.tsx';
import { askForName, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Name, Named } from '../ui/FileName.tsx';
import { Empty } from '../ui/States.tsx';
import { dropTarget } from '../uploads/FileIntake.tsx';
import { NotApplied } from '../uploads/NewFileOptions.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { FolderHead } from './FolderHead.tsx';

/** Asks first where guests would get what the uploader may take to be protected. */
function addToFolder(folder: Folder, prefix: string, picked: readonly Picked[]): void {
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

function FolderDetails({ folder }: { folder: Folder }): VNode {
  const { id, name, role } = folder;
  const save = (typed: string): Promise<Folder> => api.updateFolder(id, { name: typed.trim() });
  const rename = (): void => askForName('Rename folder', 'Rename', save, { defaultValue: name });
  const trash = (): void => moveToTrash('folder', [folder], LINKS.files);
  const action =
    role === 'OWNER' ? (
      <div class="row-actions">
        <IconButton icon="edit" label="Rename folder" onClick={rename} />
        <IconButton once icon="trash" label="Move folder to the trash" onClick={trash} />
      </div>
    ) : (
      <LeaveButton of="folder" id={id} name={name} />
    );
  return (
    <Card title="Folder" action={action}>
      <Facts
        entries={{
          Name: <Name>{name}</Name>,
          Owner: folder.owner,
          'Your role': role !== 'OWNER' && ROLE_NAMES[role],
          Created: formatInstant(folder.createdAt),
          Trash: mayArrange(folder) && <a href={LINKS.folderTrash(id)}>Files deleted from it</a>,
        }}
      />
    </Card>
  );
}

const READ_ONLY = 'You can only view this folder';

export function FolderPage({
  folder,
  prefix,
  search,
}: {
  folder: Folder;
  prefix: string;
  search: string;
}): VNode {
  const title = visibleName(prefix ? directoryName(prefix) : folder.name);
  const isOwner = folder.role === 'OWNER';
  const mayAdd = mayArrange(folder);
  const upload = (picked: readonly Picked[]): void => addToFolder(folder, prefix, picked);
  const items = useQuery(['list', folder.id, folder.name, folder.role, prefix, search], (signal) =>
    search ? searchFolder(folder, search, signal) : itemsIn(folder, prefix, signal),
  );
  const [requests, isNew] = useArrivals(folder, prefix === '' && search === '' && items.value !== undefined);

  useLayoutEffect(() => {
    const refuse = (): void => toastFailure(`${READ_ONLY}. Ask its owner to let you edit.`);
    dropTarget.set(
      mayAdd ? { prompt: `Drop to add to ${title}`, take: upload } : { prompt: READ_ONLY, take: refuse },
    );
    return () => dropTarget.set(null);
  }, [title, mayAdd, folder.visibility]);

  const empty = (
    <Empty icon="folder" title="Nothing here">
      {mayAdd && <p>Drop files or a whole directory. A name that is already here gets a new version.</p>}
    </Empty>
  );

  return (
    <>
      <Breadcrumbs crumbs={crumbsTo(folder, prefix).slice(0, -1)} />
      <FolderHead folder={folder} title={title} onPick={upload} />
      <div class="columns">
        <div>
          <UploadList folderId={folder.id} />
          <NewArrivals.Provider value={isNew}>
            <ItemList from={items} {...{ folder, prefix, search, empty }} />
          </NewArrivals.Provider>
        </div>
        <div>
          {isOwner && <FolderSharing folder={folder} />}
          <RequestsCard from={requests} folders={[folder]} />
          <FolderDetails folder={folder} />
          {isOwner && <Collaborators of="folder" id={folder.id} />}
        </div>
      </div>
    </>
  );
}
