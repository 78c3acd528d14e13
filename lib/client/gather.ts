import pMap from 'p-map';
import type { FileInfo } from '../contract/files/responses.ts';
import type { NewFolderRequest } from '../contract/folders/requests.ts';
import type { Folder } from '../contract/folders/responses.ts';
import { numberedName } from '../rules/text/names.ts';
import { StrataError } from './error.ts';
import { fileMethods } from './files.ts';
import { createNumberedFolder, folderMethods } from './folders.ts';
import type { Connection } from './transport/connection.ts';
import { idempotencyHeader } from './transport/headers.ts';

export interface GatherOptions {
  /** The folder's. One that is taken is numbered. */
  readonly name: string;
  readonly password?: string | undefined;
  /** When the link ends, as ISO 8601. */
  readonly linkExpiresAt?: string | undefined;
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface Gathered {
  readonly folder: Folder;
  /** The files that the link does not give, and that were left where they are. */
  readonly leftOut: { readonly name: string; readonly reason: string }[];
}

/** A new AWS account runs ten functions at once, and uploads and thumbnails need their share. */
export const FEW_AT_ONCE = { concurrency: 3 };

function reasonToLeaveOut({ role, password, maxDownloads }: FileInfo): string | undefined {
  if (role !== 'OWNER') return 'Only its owner can share it.';
  if (password) return 'It has a password of its own.';
  return maxDownloads === null ? undefined : 'It has a download limit of its own.';
}

/** Settled before any is sent, since a copy to a path that is taken would be a new version. */
function withPaths(files: readonly FileInfo[]): { file: FileInfo; path: string }[] {
  const taken = new Set<string>();
  return files.map((file) => {
    let path = file.name;
    for (let number = 2; taken.has(path.normalize()); number++) path = numberedName(file.name, number);
    taken.add(path.normalize());
    return { file, path };
  });
}

/** The copy ends when the original's latest version does. */
async function copy(connection: Connection, file: FileInfo, folderId: string, path: string): Promise<void> {
  const [latest] = (await fileMethods(connection).listVersions(file.id, { order: 'desc', limit: 1 })).items;
  if (!latest) throw new StrataError('NOT_FOUND', 404, 'It has just expired or been deleted.');
  // What is left describes the content, whichever attributes a version has.
  const { versionId, versionNumber, scan, createdAt, createdBy, from, expiresAt, endsAt, ...kept } = latest;
  await connection.run('upload', {
    json: { ...kept, filename: path, folderId, expiresAt: endsAt ?? undefined, knownOnly: true },
    headers: idempotencyHeader(),
  });
}

async function gather(
  connection: Connection,
  fileIds: readonly string[],
  options: GatherOptions,
): Promise<Gathered> {
  const client = fileMethods(connection);
  const files: FileInfo[] = [];
  const leftOut: Gathered['leftOut'] = [];
  for (const file of await pMap(new Set(fileIds), (fileId) => client.getMetadata(fileId), FEW_AT_ONCE)) {
    const reason = reasonToLeaveOut(file);
    if (reason) leftOut.push({ name: file.name, reason });
    else files.push(file);
  }
  if (files.length === 0) {
    const why = leftOut.map(({ name, reason }) => ` ${name}: ${reason}`).join('');
    throw new StrataError('INVALID_FIELD', 0, `None of these files can go in a folder's link.${why}`);
  }

  const { name, password, linkExpiresAt } = options;
  const wanted: NewFolderRequest = { name, password, linkExpiresAt, visibility: 'PUBLIC' };
  const folder = await createNumberedFolder(folderMethods(connection), wanted);
  let done = 0;
  async function add({ file, path }: { file: FileInfo; path: string }): Promise<void> {
    try {
      if (file.folderId) await copy(connection, file, folder.id, path);
      else await client.updateFile(file.id, { folderId: folder.id, path });
    } catch (error) {
      if (!(error instanceof StrataError)) throw error;
      leftOut.push({ name: file.name, reason: error.message });
    }
    options.onProgress?.(++done, files.length);
  }
  await pMap(withPaths(files), add, FEW_AT_ONCE);
  return { folder, leftOut };
}

export const gatherMethods = (api: Connection) =>
  ({
    /**
     * Shares several files by one link, in a new folder. A file that is in no folder is moved there. One that is
     * in another is copied, with no history and no bytes sent, so that its folder stays whole.
     */
    gather: (fileIds: readonly string[], options: GatherOptions) =>
      gather(api.forTransfer(undefined), fileIds, options),
  }) as const;
