import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { listAllEntries } from '../../client/folders.ts';
import type { Entry, Folder } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { visibleName } from '../../wording/figures.ts';
import { mayArrange } from '../common/people.ts';
import { Breadcrumbs, crumbsTo } from '../lists/Breadcrumbs.tsx';
import { api } from '../state/api.ts';
import { useLastValue, useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { PageTitle } from '../ui/layout.tsx';
import { Empty, Loaded } from '../ui/States.tsx';
import { type Burst, burstsOf } from './bursts.ts';
import { SnapshotCard } from './SnapshotCard.tsx';
import { TimePicker } from './TimePicker.tsx';

async function loadPresent(
  folder: Folder,
  signal: AbortSignal,
): Promise<{ items: Entry[]; bursts: Burst[] }> {
  const [{ items }, trash] = await Promise.all([
    listAllEntries(api, folder.id, { signal }),
    mayArrange(folder) ? listAll((cursor) => api.listTrash({ cursor, folderId: folder.id, signal })) : [],
  ]);
  return { items, bursts: burstsOf(items, trash) };
}

export function HistoryPage({ folder, at, prefix }: { folder: Folder; at?: string; prefix?: string }): VNode {
  // Read again with each time that is picked, or what has changed since the page opened would not show.
  const present = useQuery(['list', folder.id, 'present', folder.role, at], (signal) =>
    loadPresent(folder, signal),
  );
  const recent = useLastValue(present);
  const result = useRef<HTMLDivElement>(null);

  // On a narrow screen it lies below the picker, where a new time would seem to do nothing.
  useLayoutEffect(() => {
    if (at !== undefined) result.current?.scrollIntoView({ block: 'nearest' });
  }, [at]);

  return (
    <>
      <Breadcrumbs crumbs={crumbsTo(folder, '')} />
      <PageTitle>{`History of ${visibleName(folder.name)}`}</PageTitle>
      <div class="columns history">
        <TimePicker at={at} recent={recent} linkTo={(time) => LINKS.history(folder.id, time, prefix)} />
        <div ref={result}>
          {at === undefined ? (
            <div class="card">
              <Empty icon="history" title="See this folder as it was">
                <p>Pick a time to see what it held and what differs now. Looking changes nothing.</p>
              </Empty>
            </div>
          ) : (
            <Loaded from={present} what="the folder" rows={3}>
              {({ items }) => <SnapshotCard key={at} {...{ folder, at, prefix }} present={items} />}
            </Loaded>
          )}
        </div>
      </div>
    </>
  );
}
