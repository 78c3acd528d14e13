import type { VNode } from 'preact';
import type { Me } from '../../client/index.ts';
import { Usage } from '../accounts/Usage.tsx';
import { ItemList } from '../items/ItemList.tsx';
import { looseItems, searchEverywhere } from '../items/items.ts';
import { SearchBox } from '../lists/SearchBox.tsx';
import { useRequests } from '../requests/arrivals.ts';
import { RequestsCard } from '../requests/RequestsCard.tsx';
import { useFolders } from '../state/folders.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { Card } from '../ui/Card.tsx';
import { Named } from '../ui/FileName.tsx';
import { PageTitle } from '../ui/PageTitle.tsx';
import { Empty } from '../ui/States.tsx';
import { DropZone } from '../uploads/DropZone.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { OwnFolders } from './FolderCards.tsx';
import { Waiting } from './Waiting.tsx';

export function FileListPage({ search, me }: { search: string; me: Me }): VNode {
  const folders = useFolders();
  const requests = useRequests();
  const items = useQuery(['list', null, search], (signal) =>
    search ? searchEverywhere(search, signal) : looseItems(signal),
  );
  const empty = search ? (
    <Empty icon="search" title="No matches">
      <p>
        No file has <Named>{search}</Named> in its name or path.
      </p>
    </Empty>
  ) : (
    <Empty icon="layers" title={folders.value?.length ? 'No files outside folders' : 'No files yet'}>
      <p>What you upload appears here, and stays private until you share it.</p>
    </Empty>
  );

  return (
    <>
      <div class="page-head">
        <PageTitle>Files</PageTitle>
        <Usage user={me} />
      </div>
      <Waiting requests={requests.value ?? []} />
      <DropZone me={me} />
      <UploadList me={me} />
      <OwnFolders from={folders} me={me} />
      <RequestsCard from={requests} folders={folders.value ?? []} showsFolders />
      <Card
        title="Your files"
        action={<SearchBox label="Search all files" search={search} linkTo={LINKS.search} />}
      >
        <ItemList from={items} what="your files" search={search} empty={empty} />
      </Card>
    </>
  );
}
