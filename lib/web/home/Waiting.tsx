import type { VNode } from 'preact';
import type { FileInfo, FileRequest } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { sendersOf } from '../common/people.ts';
import { markSeen, seen, unseenCount } from '../requests/arrivals.ts';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { useStore } from '../state/store.ts';
import { IconButton } from '../ui/Button.tsx';
import { Age, Named } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { Pending } from '../ui/States.tsx';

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
export function Waiting({ requests }: { requests: readonly FileRequest[] }): VNode | null {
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
