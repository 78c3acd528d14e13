import type { FileInfo } from '../contract/files/responses.ts';
import type { Folder } from '../contract/folders/responses.ts';
import { pathOf } from '../contract/routes.ts';
import { numberedName } from '../rules/names.ts';
import { StrataError } from './error.ts';
import { fileMethods } from './files.ts';
import { createNumberedFolder, folderMethods } from './folders.ts';
import { inLanes } from './lanes.ts';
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

export interface GatherMethods {
  /**
   * Shares several files by one link, in a new folder. A file that is in no folder is moved there. One that is
   * in another is copied, with no history and no bytes sent, so that its folder stays whole.
   */
  gather(fileIds: readonly string[], options: GatherOptions): Promise<Gathered>;
}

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
  const { items } = await fileMethods(connection).listVersions(file.id, { order: 'desc', limit: 1 });
  const [latest] = items;
  if (!latest) throw new StrataError('NOT_FOUND', 404, 'It has just expired or been deleted.');
  const { size, sha256, mimeType, modifiedAt, endsAt } = latest;
  const json = {
    filename: path,
    size,
    sha256,
    mimeType,
    modifiedAt,
    folderId,
    expiresAt: endsAt ?? undefined,
    knownOnly: true,
  };
  await connection.call('POST', pathOf('upload', {}), { json, headers: idempotencyHeader() });
}

async function gather(
  connection: Connection,
  fileIds: readonly string[],
  options: GatherOptions,
): Promise<Gathered> {
  const client = fileMethods(connection);
  const described = new Map<string, FileInfo | undefined>(fileIds.map((fileId) => [fileId, undefined]));
  await inLanes([...described.keys()], async (fileId) => {
    described.set(fileId, await client.getMetadata(fileId));
  });
  const leftOut: Gathered['leftOut'] = [];
  const files = [...described.values()].flatMap((file) => {
    const reason = file && reasonToLeaveOut(file);
    if (file && reason) leftOut.push({ name: file.name, reason });
    return file && !reason ? [file] : [];
  });
  if (files.length === 0) {
    const why = leftOut.map(({ name, reason }) => ` ${name}: ${reason}`).join('');
    throw new StrataError('INVALID_FIELD', 0, `None of these files can go in a folder's link.${why}`);
  }

  const { name, password, linkExpiresAt } = options;
  const wanted = { name, password, linkExpiresAt, visibility: 'PUBLIC' } as const;
  const folder = await createNumberedFolder(folderMethods(connection), wanted);
  let done = 0;
  await inLanes(withPaths(files), async ({ file, path }) => {
    try {
      if (file.folderId) await copy(connection, file, folder.id, path);
      else await client.updateFile(file.id, { folderId: folder.id, path });
    } catch (error) {
      if (!(error instanceof StrataError)) throw error;
      leftOut.push({ name: file.name, reason: error.message });
    }
    options.onProgress?.(++done, files.length);
  });
  return { folder, leftOut };
}

export function gatherMethods(connection: Connection): GatherMethods {
  return { gather: (fileIds, options) => gather(connection.forTransfer(undefined), fileIds, options) };
}
