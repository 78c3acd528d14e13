import type { ComponentChildren, VNode } from 'preact';
import type { FileRequest } from '../../client/index.ts';
import { plural } from '../../wording/figures.ts';
import { sendersOf } from '../common/senders.ts';
import { markSeen, seen, unseenCount } from '../requests/arrivals.ts';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { useStore } from '../state/store.ts';
import { IconButton } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { Named } from '../ui/FileName.tsx';
import type { IconName } from '../ui/Icon.tsx';
import { Tile } from '../ui/Row.tsx';
import { Pending } from '../ui/States.tsx';
import { Age } from '../ui/Time.tsx';

interface NewsRowProps {
  icon: IconName;
  link: string;
  facts: ComponentChildren;
  action?: VNode;
  children: ComponentChildren;
}

function NewsRow({ icon, link, facts, action, children }: NewsRowProps): VNode {
  return (
    <li class="row">
      <Tile icon={icon} />
      <div class="row-text">
        <a class="row-link" href={link}>
          {children}
        </a>
        <small class="facts">{facts}</small>
      </div>
      <div class="row-actions">{action}</div>
    </li>
  );
}

function ArrivalsRow({ request, count }: { request: FileRequest; count: number }): VNode {
  const { folderId, folderName, lastArrivalAt } = request;
  const senders = sendersOf(request);
  return (
    <NewsRow
      icon="inbox"
      link={LINKS.folder(folderId)}
      facts={
        <>
          {senders && <span>{senders}</span>}
          {lastArrivalAt && <Age since={lastArrivalAt} />}
        </>
      }
      action={
        <IconButton
          once
          icon="check"
          label={`Mark the files in ${folderName} as seen`}
          onClick={() => markSeen([request])}
        />
      }
    >
      {plural(count, 'new file')} in <Named>{folderName}</Named>
    </NewsRow>
  );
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
        {awaiting.value?.map(({ id, name, waitingSuggestions = 0 }) => (
          <NewsRow key={id} icon="edit" link={LINKS.file(id)} facts={<span>To accept or decline</span>}>
            {plural(waitingSuggestions, 'suggestion')} for <Named>{name}</Named>
          </NewsRow>
        ))}
      </ul>
      {awaiting.failure && <Pending from={awaiting} what="the suggestions" />}
    </Card>
  );
}
