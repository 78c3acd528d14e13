import type * as Api from '../contract/schemas.ts';
import { type ListOptions, type Page, paged, pageOf } from './paging.ts';
import type { Connection } from './transport/connection.ts';

export type TrashOptions = ListOptions<'listTrash'>;

export const trashMethods = (api: Connection) =>
  ({
    trashFile: (fileId: string): Promise<Api.Trashed> => api.data('trashFile', { fileId }),
    /** With `path`, a folder's file comes back there. */
    restoreFile: (fileId: string, options?: { readonly path?: string | undefined }): Promise<Api.FileInfo> =>
      api.data('restoreFile', { fileId, json: { path: options?.path } }),
    trashFolder: (folderId: string): Promise<Api.Trashed> => api.data('trashFolder', { folderId }),
    restoreFolder: (folderId: string): Promise<Api.Folder> => api.data('restoreFolder', { folderId }),
    /** Your trash, newest first. With `folderId`, that folder's trashed files whose paths start with `prefix`. */
    listTrash: (options: TrashOptions = {}): Promise<Page<Api.Trashed>> =>
      api.call('listTrash', paged(options)).then(pageOf),
    /** Deletes all that is in your trash, or in one folder's, for good, and says how many things that was. */
    async emptyTrash(options?: { readonly folderId?: string | undefined }): Promise<number> {
      let total = 0;
      for (;;) {
        const { deleted, more } = await api.data('emptyTrash', { query: { folderId: options?.folderId } });
        total += deleted;
        if (!more) return total;
      }
    },
  }) as const;
