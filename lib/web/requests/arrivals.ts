import { createContext } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Entry, FileRequest, Folder } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { readStored, writeStored } from '../common/browserStorage.ts';
import { api } from '../state/api.ts';
import { type Loading, useQuery } from '../state/queries.ts';
import { createStore } from '../state/store.ts';

const KEY = 'strata.seenArrivals';
/** More than anyone has requests, and small beside what a browser stores. */
const KEPT_REQUESTS = 500;

/** How far each request had got, by its id, when this browser last showed its files. */
type Seen = Readonly<Record<string, Pick<FileRequest, 'files' | 'lastArrivalAt'> | undefined>>;

const stored = (): Seen => readStored(KEY, {});

export const seen = createStore(stored());

addEventListener('storage', () => seen.set(stored()));

export const unseenCount = ({ id, files }: FileRequest, known: Seen): number =>
  files - (known[id]?.files ?? 0);

export function markSeen(requests: readonly FileRequest[]): void {
  const news = requests
    .filter((request) => unseenCount(request, seen.get()) !== 0)
    .map(({ id, files, lastArrivalAt }) => [id, { files, lastArrivalAt }] as const);
  if (news.length === 0) return;
  seen.set(Object.fromEntries([...Object.entries(seen.get()), ...news].slice(-KEPT_REQUESTS)));
  writeStored(KEY, seen.get());
}

/** A closed request's files are no longer news. */
function isUnseen(entry: Entry, requests: readonly FileRequest[], known: Seen): boolean {
  const request = requests.find(({ id }) => id === entry.requestId);
  return request !== undefined && entry.createdAt > (known[request.id]?.lastArrivalAt ?? '');
}

type IsNew = (entry: Entry) => boolean;

/** With a `folder`, those that fill it. Only its owner has any. */
export function useRequests(folder?: Folder): Loading<FileRequest[]> {
  return useQuery(['requests', folder?.id], async (signal) => {
    if (folder && folder.role !== 'OWNER') return [];
    const all = await listAll((cursor) => api.listRequests({ cursor, signal }));
    return all.filter(({ folderId }) => !folder || folderId === folder.id);
  });
}

/** Tells the rows of a folder which of them to mark. */
export const NewArrivals = createContext<IsNew>(() => false);

/**
 * The requests that fill a folder. What they brought counts as seen while `areFilesShown`,
 * and stays marked as new until the reader leaves.
 */
export function useArrivals(folder: Folder, areFilesShown: boolean): [Loading<FileRequest[]>, IsNew] {
  const [seenBefore] = useState(seen.get());
  const requests = useRequests(folder);

  // Before the paint: a reader who left at once would be told of the same files again.
  useLayoutEffect(() => {
    if (areFilesShown && !document.hidden) markSeen(requests.value ?? []);
  }, [requests.value, areFilesShown]);

  return [requests, (entry) => isUnseen(entry, requests.value ?? [], seenBefore)];
}
