import type * as Api from '../contract/schemas.ts';
import { type ListOptions, type Page, paged, pageOf } from './paging.ts';
import type { Connection } from './transport/connection.ts';

export type TrashOptions = ListOptions<'listTrash'>;

export const trashMethods = (api: Connection) =>
  ({
    trashFile: (fileId: string): Promise<Api.Trashed> => api.data('trashFile', { fileId }),
    restoreFile: (fileId: string): Promise<Api.FileInfo> => api.data('restoreFile', { fileId }),
    trashFolder: (folderId: string): Promise<Api.Trashed> => api.data('trashFolder', { folderId }),
    restoreFolder: (folderId: string): Promise<Api.Folder> => api.data('restoreFolder', { folderId }),
    /** Your trash, newest first. With `folderId`, that folder's trashed files whose paths start with `prefix`. */
    listTrash: (options: TrashOptions = {}): Promise<Page<Api.Trashed>> =>
      api.call('listTrash', paged(options)).then(pageOf),
    /** Deletes all that is in your trash for good, and says how many things that was. */
    async emptyTrash(): Promise<number> {
      let total = 0;
      for (;;) {
        const { deleted, more } = await api.data('emptyTrash');
        total += deleted;
        if (!more) return total;
      }
    },
  }) as const;
