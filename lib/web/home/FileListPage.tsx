import type { VNode } from 'preact';
import { Usage } from '../accounts/Usage.tsx';
import { ItemList } from '../items/ItemList.tsx';
import { looseItems, searchEverywhere } from '../items/items.ts';
import { useRequests } from '../requests/arrivals.ts';
import { RequestsCard } from '../requests/RequestsCard.tsx';
import { useFolders, useQuery } from '../state/queries.ts';
import { useMe } from '../state/session.ts';
import { PageTitle } from '../ui/layout.tsx';
import { Empty } from '../ui/States.tsx';
import { DropZone } from '../uploads/DropZone.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { OwnFolders } from './FolderCards.tsx';
import { Waiting } from './Waiting.tsx';

export function FileListPage({ search }: { search: string }): VNode {
  const folders = useFolders();
  const requests = useRequests();
  const items = useQuery(['list', null, search], (signal) =>
    search ? searchEverywhere(search, signal) : looseItems(signal),
  );
  const empty = (
    <Empty icon="layers" title={folders.value?.length ? 'No files outside folders' : 'No files yet'}>
      <p>What you upload appears here, and stays private until you share it.</p>
    </Empty>
  );

  return (
    <>
      <div class="page-head">
        <PageTitle>Files</PageTitle>
        <Usage user={useMe()} />
      </div>
      <Waiting requests={requests.value ?? []} />
      <DropZone />
      <UploadList />
      <OwnFolders from={folders} />
      <RequestsCard from={requests} folders={folders.value ?? []} showsFolders />
      <ItemList from={items} search={search} empty={empty} />
    </>
  );
}
