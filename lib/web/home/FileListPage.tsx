import type { VNode } from 'preact';
import type { FileInfo, FileRequest } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { Usage } from '../accounts/AccountPage.tsx';
import { sendersOf } from '../common/people.ts';
import { ItemList } from '../items/ItemList.tsx';
import { looseItems, searchEverywhere } from '../items/items.ts';
import { markSeen, seen, unseenCount, useRequests } from '../requests/arrivals.ts';
import { RequestsCard } from '../requests/RequestsCard.tsx';
import { api } from '../state/api.ts';
import { useFolders, useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { useMe } from '../state/session.ts';
import { useStore } from '../state/store.ts';
import { IconButton } from '../ui/Button.tsx';
import { Age, Named } from '../ui/labels.tsx';
import { Card, PageTitle } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { Empty, Pending } from '../ui/States.tsx';
import { DropZone } from '../uploads/DropZone.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { OwnFolders } from './FolderCards.tsx';

function ArrivalsRow({ request, count }: { request: FileRequest; count: number }): VNode {
  const { folderId, folderName, lastArrivalAt } = request;
  const title = (
    <a class="row-link" href={LINKS.folder(folderId)}>
      {plural(count, 'new file')} in <Named>{folderName}</Named>
    </a>
  );
  const facts = [sendersOf(request), lastArrivalAt && <Age since={lastArrivalAt} />];
  const label = `Mark the files in ${folderName} as seen`;
  return (
    <Row picture="inbox" title={title} facts={facts}>
      <IconButton once icon="check" label={label} onClick={() => markSeen([request])} />
    </Row>
  );
}

function SuggestionsRow({ file: { id, name, waitingSuggestions = 0 } }: { file: FileInfo }): VNode {
  const title = (
    <a class="row-link" href={LINKS.file(id)}>
      {plural(waitingSuggestions, 'suggestion')} for <Named>{name}</Named>
    </a>
  );
  return <Row picture="edit" title={title} facts={['To accept or decline']} />;
}

/** What others have sent or suggested, wherever it lies. Shows only while there is some. */
function Waiting({ requests }: { requests: readonly FileRequest[] }): VNode | null {
  const known = useStore(seen);
  const awaiting = useQuery(['suggestions'], () => api.listAwaiting());
  const arrivals = requests.filter((request) => unseenCount(request, known) > 0);
  if (arrivals.length === 0 && !awaiting.value?.length && !awaiting.failure) return null;
  return (
    <Card title="Waiting for you">
      <ul class="waiting">
        {arrivals.map((request) => (
          <ArrivalsRow key={request.id} request={request} count={unseenCount(request, known)} />
        ))}
        {awaiting.value?.map((file) => (
          <SuggestionsRow key={file.id} file={file} />
        ))}
      </ul>
      {awaiting.failure && <Pending from={awaiting} what="the suggestions" />}
    </Card>
  );
}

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
