import { createContext } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { Entry, FileRequest, Folder } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { api } from '../api.ts';
import { type Loading, useQuery } from '../state/queries.ts';
import { isUnseen, markSeen, seen } from './seen.ts';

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
