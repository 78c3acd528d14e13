import { listAllFolders } from '../../client/folders.ts';
import type { Folder, GuestFolder } from '../../client/index.ts';
import { api } from './api.ts';
import { type Loading, useQuery } from './queries.ts';

export const useFolders = (): Loading<Folder[]> =>
  useQuery(['folders'], (signal) => listAllFolders(api, signal));

export const useFolder = (folderId: string): Loading<Folder | GuestFolder> =>
  useQuery(['folder', folderId], () => api.getFolder(folderId));
