import type * as Api from '../contract/schemas.ts';
import type { FieldsOf } from '../contract/types.ts';
import { StrataError } from './error.ts';
import { type ListOptions, type Page, paged, pageOf, paginate } from './paging.ts';
import type { Connection } from './transport/connection.ts';
import { idempotencyHeader } from './transport/headers.ts';

/**
 * When a new version is deleted: `expiresAt` as ISO 8601 or `null` for never, or `expires`, counted from the end of
 * the upload: whole hours, or `90m`, `24h`, `7d`, `2w`, `1y` or `never`.
 *
 * With neither field it is kept, and a public link that would have ended still does: the result's
 * `carriedLinkExpiresAt` says when. Either field, given by the owner, skips that.
 */
export type VersionLife = Readonly<FieldsOf<'revert', 'json'>>;

export const fileMethods = (api: Connection) =>
  ({
    /** Your files, newest first. `q` matches names, and `urls` makes their pictures' URLs ones in the bucket. */
    listFiles: (options: ListOptions<'listFiles'> = {}): Promise<Page<Api.FileRow>> =>
      api.call('listFiles', paged(options)).then(pageOf),
    getMetadata: (
      fileId: string,
      options?: { password?: string | undefined; signal?: AbortSignal | undefined },
    ): Promise<Api.FileInfo> =>
      api.data('getMetadata', { fileId, password: options?.password, signal: options?.signal }),
    /**
     * `null` clears a setting, and an absent key keeps it. `linkExpiresAt` is when the link ends, and
     * `expiresAt` or `expires` when the file is deleted. `publish` lets the link give the latest version.
     */
    updateFile: (fileId: string, changes: Api.FileChanges): Promise<Api.FileInfo> =>
      api.data('updateFile', { fileId, json: changes }),
    /** Sets the file's own expiry; its versions' may still end it sooner. `updateFile` sees to both. */
    setFileExpiry: (fileId: string, expiresAt: string | null): Promise<Api.FileInfo> =>
      api.data('setFileExpiry', { fileId, json: { expiresAt } }),
    /** For good. With `ifTrashed`, it fails with `NOT_FOUND` unless the file is in the trash. */
    deleteFile: (fileId: string, options?: Api.DeleteQuery) =>
      api.run('deleteFile', { fileId, query: { ifTrashed: options?.ifTrashed } }),

    listVersions: (fileId: string, options: ListOptions<'listVersions'> = {}): Promise<Page<Api.Version>> =>
      api.call('listVersions', { fileId, ...paged(options) }).then(pageOf),
    revert: (fileId: string, versionId: string, options?: VersionLife): Promise<Api.Uploaded> =>
      api.body('revert', { fileId, versionId, json: options, headers: idempotencyHeader() }),
    /** Sets when the latest version is deleted. `null` is never. */
    setVersionExpiry: (fileId: string, expiresAt: string | null): Promise<Api.VersionExpiry> =>
      api.body('setVersionExpiry', { fileId, json: { expiresAt } }),
    /** The same for any version. */
    updateVersion: (
      fileId: string,
      versionId: string,
      changes: FieldsOf<'updateVersion', 'json'>,
    ): Promise<Api.Version> => api.body('updateVersion', { fileId, versionId, json: changes }),
    deleteVersion: (fileId: string, versionId: string) => api.run('deleteVersion', { fileId, versionId }),
  }) as const;

type FileMethods = ReturnType<typeof fileMethods>;

export async function latestVersionOf(client: FileMethods, fileId: string): Promise<Api.Version> {
  const versions = paginate((cursor) => client.listVersions(fileId, { order: 'desc', limit: 1, cursor }));
  for await (const version of versions) return version;
  throw new StrataError('NOT_FOUND', 404, 'The file has just expired or been deleted.');
}
