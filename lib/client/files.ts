import type { DeleteQuery, FileChanges } from '../contract/files/requests.ts';
import { pathOf } from '../contract/routes.ts';
import type * as Api from '../contract/schemas.ts';
import { StrataError } from './error.ts';
import { getPage, type Page, type PageOptions, paginate } from './paging.ts';
import type { Connection } from './transport/connection.ts';
import { idempotencyHeader, passwordHeader } from './transport/headers.ts';
import type { VersionLife } from './uploads/options.ts';

export interface FileMethods {
  /** Your files, newest first. `q` matches names, and `urls` makes their pictures' URLs ones in the bucket. */
  listFiles(
    options?: PageOptions & { readonly q?: string | undefined; readonly urls?: boolean | undefined },
  ): Promise<Page<Api.FileRow>>;
  getMetadata(
    fileId: string,
    options?: { password?: string | undefined; signal?: AbortSignal | undefined },
  ): Promise<Api.FileInfo>;
  /**
   * `null` clears a setting, and an absent key keeps it. `linkExpiresAt` is when the link ends, and
   * `expiresAt` or `expires` when the file is deleted. `publish` lets the link give the latest version.
   */
  updateFile(fileId: string, changes: FileChanges): Promise<Api.FileInfo>;
  /** Sets the file's own expiry; its versions' may still end it sooner. `updateFile` sees to both. */
  setFileExpiry(fileId: string, expiresAt: string | null): Promise<Api.FileInfo>;
  /** For good. With `ifTrashed`, it fails with `NOT_FOUND` unless the file is in the trash. */
  deleteFile(fileId: string, options?: DeleteQuery): Promise<void>;

  listVersions(
    fileId: string,
    options?: PageOptions & { readonly order?: 'asc' | 'desc' | undefined },
  ): Promise<Page<Api.Version>>;
  revert(fileId: string, versionId: string, options?: VersionLife): Promise<Api.Uploaded>;
  /** Sets when the latest version is deleted. `null` is never. */
  setVersionExpiry(fileId: string, expiresAt: string | null): Promise<Api.VersionExpiry>;
  /** The same for any version. */
  updateVersion(
    fileId: string,
    versionId: string,
    changes: { expiresAt: string | null },
  ): Promise<Api.Version>;
  deleteVersion(fileId: string, versionId: string): Promise<void>;
}

export function fileMethods(connection: Connection): FileMethods {
  return {
    listFiles: (options = {}) => getPage(connection, pathOf('listFiles', {}), options),
    getMetadata: (fileId, { password, signal } = {}) =>
      connection.data('GET', pathOf('getMetadata', { fileId }), {
        headers: passwordHeader(password),
        signal,
      }),
    updateFile: (fileId, json) => connection.data('PATCH', pathOf('updateFile', { fileId }), { json }),
    setFileExpiry: (fileId, expiresAt) =>
      connection.data('POST', pathOf('setFileExpiry', { fileId }), { json: { expiresAt } }),
    deleteFile: (fileId, options) =>
      connection.delete(pathOf('deleteFile', { fileId }), { query: { ifTrashed: options?.ifTrashed } }),

    listVersions: (fileId, options = {}) => getPage(connection, pathOf('listVersions', { fileId }), options),
    revert: (fileId, versionId, json) =>
      connection.body('POST', pathOf('revert', { fileId, versionId }), {
        json,
        headers: idempotencyHeader(),
      }),
    setVersionExpiry: (fileId, expiresAt) =>
      connection.body('PATCH', pathOf('setVersionExpiry', { fileId }), { json: { expiresAt } }),
    updateVersion: (fileId, versionId, json) =>
      connection.body('PATCH', pathOf('updateVersion', { fileId, versionId }), { json }),
    deleteVersion: (fileId, versionId) => connection.delete(pathOf('deleteVersion', { fileId, versionId })),
  };
}

export async function latestVersionOf(client: FileMethods, fileId: string): Promise<Api.Version> {
  const versions = paginate((cursor) => client.listVersions(fileId, { order: 'desc', limit: 1, cursor }));
  for await (const version of versions) return version;
  throw new StrataError('NOT_FOUND', 404, 'The file has just expired or been deleted.');
}
