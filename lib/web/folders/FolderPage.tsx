import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Folder, Me } from '../../client/index.ts';
import { visibleName } from '../../wording/figures.ts';
import { directoryName } from '../common/prefixes.ts';
import { mayArrange } from '../common/roles.ts';
import { ItemList } from '../items/ItemList.tsx';
import { itemsIn, searchFolder } from '../items/items.ts';
import { crumbsTo } from '../lists/crumbs.ts';
import { SearchBox } from '../lists/SearchBox.tsx';
import { NewArrivals, useArrivals } from '../requests/arrivals.ts';
import { RequestsCard } from '../requests/RequestsCard.tsx';
import { FolderCollaborators } from '../sharing/Collaborators.tsx';
import { FolderSharing } from '../sharing/Sharing.tsx';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { toastFailure } from '../state/toast.ts';
import { chosenProtectionsAndDeletion, newFileChoices } from '../transfers/newFileChoices.ts';
import type { Picked } from '../transfers/picked.ts';
import { uploadIntoFolder } from '../transfers/start.ts';
import { Breadcrumbs } from '../ui/Breadcrumbs.tsx';
import { Card } from '../ui/Card.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/FileName.tsx';
import { Empty } from '../ui/States.tsx';
import { dropTarget } from '../uploads/FileIntake.tsx';
import { NotApplied } from '../uploads/NewFileOptions.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { FolderDetails } from './FolderDetails.tsx';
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

const READ_ONLY = 'You can only view this folder';

interface FolderPageProps {
  folder: Folder;
  prefix: string;
  search: string;
  me: Me;
}

export function FolderPage({ folder, prefix, search, me }: FolderPageProps): VNode {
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

  const empty = search ? (
    <Empty icon="search" title="No matches">
      <p>
        No path in this folder has <Named>{search}</Named> in it.
      </p>
      <a class="button" href={LINKS.search(search)}>
        Search everywhere
      </a>
    </Empty>
  ) : (
    <Empty icon="folder" title="Nothing here">
      {mayAdd && <p>Drop files or a whole directory. A name that is already here gets a new version.</p>}
    </Empty>
  );
  const searchBox = (
    <SearchBox
      label="Search this folder"
      search={search}
      linkTo={(text) => LINKS.folder(folder.id, prefix, text)}
    />
  );

  return (
    <>
      <Breadcrumbs crumbs={crumbsTo(folder, prefix).slice(0, -1)} />
      <FolderHead {...{ folder, title, me }} onPick={upload} />
      <div class="columns">
        <div>
          <UploadList me={me} folderId={folder.id} />
          <Card title="Files" action={searchBox}>
            <NewArrivals.Provider value={isNew}>
              <ItemList from={items} what="the files" {...{ folder, prefix, search, empty }} />
            </NewArrivals.Provider>
          </Card>
        </div>
        <div>
          {isOwner && <FolderSharing folder={folder} />}
          <RequestsCard from={requests} folders={[folder]} />
          <FolderDetails folder={folder} me={me} />
          {isOwner && <FolderCollaborators folderId={folder.id} />}
        </div>
      </div>
    </>
  );
}
