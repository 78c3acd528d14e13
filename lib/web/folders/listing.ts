import type { EntriesOptions, EntriesPage, Folder } from '../../client/index.ts';
import { api } from '../api.ts';
import { whole } from '../lists/whole.ts';
import { type Loading, useQuery } from '../state/queries.ts';

export const allFolders = (signal?: AbortSignal): Promise<Folder[]> =>
  whole((page) => api.listFolders({ ...page, signal }));

export async function allEntries(
  folderId: string,
  options: EntriesOptions,
): Promise<Omit<EntriesPage, 'nextCursor'>> {
  const directories: string[] = [];
  const unrecoverable: string[] = [];
  const items = await whole(async (paging) => {
    const page = await api.listEntries(folderId, { ...options, ...paging });
    directories.push(...page.directories);
    unrecoverable.push(...page.unrecoverable);
    return page;
  });
  return { items, directories, unrecoverable };
}

export const useFolders = (): Loading<Folder[]> => useQuery(['folders'], allFolders);

export const useFolder = (folderId: string): Loading<Awaited<ReturnType<typeof api.getFolder>>> =>
  useQuery(['folder', folderId], () => api.getFolder(folderId));
