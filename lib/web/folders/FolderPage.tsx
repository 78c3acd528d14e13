import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import type { Folder, Me } from '../../client/index.ts';
import { visibleName } from '../../wording/figures.ts';
import { ItemList } from '../files/ItemList.tsx';
import { itemsIn, searchFolder } from '../files/items.ts';
import { RequestsCard } from '../requests/RequestsCard.tsx';
import { NewArrivals, useArrivals } from '../requests/useArrivals.ts';
import { FolderCollaborators } from '../sharing/Collaborators.tsx';
import { mayArrange } from '../sharing/roles.ts';
import { FolderSharing } from '../sharing/Sharing.tsx';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { toastFailure } from '../state/toast.ts';
import { Breadcrumbs } from '../ui/Breadcrumbs.tsx';
import { Card } from '../ui/Card.tsx';
import { Named } from '../ui/FileName.tsx';
import { SearchBox } from '../ui/SearchBox.tsx';
import { Empty } from '../ui/States.tsx';
import { dropTarget } from '../uploads/FileIntake.tsx';
import type { Picked } from '../uploads/picked.ts';
import { UploadList } from '../uploads/UploadList.tsx';
import { crumbsTo } from './crumbs.ts';
import { FolderDetails } from './FolderDetails.tsx';
import { addToFolder } from './folderDialogs.tsx';
import { FolderHead } from './FolderHead.tsx';
import { directoryName } from './prefixes.ts';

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
