import type { FolderRole } from '../contract/enums.ts';
import type { Gaps } from '../contract/history/responses.ts';
import type * as Api from '../contract/schemas.ts';
import { type Download, verifiedDownload } from './download.ts';
import { hasCode, StrataError } from './error.ts';
import { listAll, type ListOptions, type Page, paged, pageOf, type PageOptions, pages } from './paging.ts';
import type { Connection } from './transport/connection.ts';

interface Unlocking {
  /** The folder's, if it has one and you are only a guest. */
  readonly password?: string | undefined;
}

export type EntriesOptions = ListOptions<'listEntries'> & Unlocking;

/** Only a list at a time can have gaps. */
export interface EntriesPage extends Page<Api.Entry>, Gaps {
  /** Whole prefixes, such as `2031/trip/`. */
  readonly directories: string[];
  /** With `at`: the paths whose version from then has since expired or been deleted. */
  readonly unrecoverable: string[];
}

export interface RewindOptions {
  /** Reports what would be done, and does nothing. */
  readonly dryRun?: boolean | undefined;
  /** For the rewind's snapshot. */
  readonly machine?: string | undefined;
  readonly signal?: AbortSignal | undefined;
  /** Called before anything changes with the time that undoes it, for a rewind that may be cut short. */
  readonly onStart?: ((undoAt: string) => void) | undefined;
  /** Called with the running totals after each batch. */
  readonly onProgress?: ((soFar: Rewound) => void) | undefined;
}

export type Rewound = Omit<Api.RewindReport, 'nextCursor'>;

function addGaps(total: Gaps, { complete, erased, nearestKeptAt }: Gaps): void {
  total.complete &&= complete;
  total.erased += erased;
  if (nearestKeptAt !== undefined) total.nearestKeptAt = nearestKeptAt;
}

async function listEntries(
  connection: Connection,
  folderId: string,
  { signal, password, ...query }: EntriesOptions = {},
): Promise<EntriesPage> {
  const page = await connection.body('listEntries', { folderId, query, password, signal });
  const {
    data: items,
    directories = [],
    unrecoverable = [],
    complete = true,
    erased = 0,
    nearestKeptAt,
    pagination,
  } = page;
  return {
    items,
    directories,
    unrecoverable,
    complete,
    erased,
    nearestKeptAt,
    nextCursor: pagination.nextCursor,
  };
}

function openEntry(
  connection: Connection,
  folderId: string,
  entry: Api.Entry,
  { at, password }: EntriesOptions = {},
): Download {
  const { id: fileId, path, versionId, size, sha256 } = entry;
  let unusedUrl = entry.url;
  return verifiedDownload(connection, { filename: path, size, sha256, limited: false }, async (transfer) => {
    const url = unusedUrl;
    unusedUrl = undefined;
    if (url !== undefined) return { url };
    // A list is what a guest may use, and the only way to a file that is in the trash by now.
    const query: EntriesOptions = { prefix: path, at, password, urls: true, limit: 1 };
    const [listed] = (await listEntries(transfer, folderId, query)).items;
    if (listed?.versionId === versionId && listed.url !== undefined) return { url: listed.url };
    return transfer
      .body('getVersion', { fileId, versionId, query: { redirect: false } })
      .catch((cause: unknown) => {
        if (!hasCode(cause, 'NOT_FOUND', 'UNAUTHENTICATED', 'FORBIDDEN')) throw cause;
        const message = 'The file has just been changed or moved, or has expired or been deleted.';
        throw new StrataError('NOT_FOUND', 404, message, { cause });
      });
  });
}

async function rewind(
  connection: Connection,
  folderId: string,
  at: string,
  { dryRun, machine, signal, onStart, onProgress }: RewindOptions = {},
): Promise<Rewound> {
  const transfer = connection.forTransfer(signal);
  const run = (json: { dryRun?: boolean; cursor?: string }): Promise<Api.RewindReport> =>
    transfer.data('rewind', { folderId, json: { at, dryRun, machine, ...json } });

  if (onStart) onStart((await run({ dryRun: true })).undoAt);
  const { nextCursor, ...total } = await run({});
  onProgress?.(total);
  for (let cursor = nextCursor; cursor !== null;) {
    const batch = await run({ cursor });
    addGaps(total, batch);
    for (const change of batch.changes) {
      total[change.action] += 1;
      total.changes.push(change);
    }
    onProgress?.(total);
    cursor = batch.nextCursor;
  }
  return total;
}

export const folderMethods = (api: Connection) =>
  ({
    createFolder: (folder: Api.NewFolderRequest): Promise<Api.Folder> =>
      api.data('createFolder', { json: folder, once: true }),
    /** Yours and those shared with you, newest first. */
    listFolders: (options: PageOptions = {}): Promise<Page<Api.Folder>> =>
      api.call('listFolders', paged(options)).then(pageOf),
    /** A guest of its link is told no `owner` or `role`. */
    getFolder: (folderId: string, options?: Unlocking): Promise<Api.Folder | Api.GuestFolder> =>
      api.data('getFolder', { folderId, password: options?.password }),
    updateFolder: (folderId: string, changes: Api.FolderChanges): Promise<Api.Folder> =>
      api.data('updateFolder', { folderId, json: changes }) as Promise<Api.Folder>,
    /** Deletes the folder and all its files for good. */
    deleteFolder: (folderId: string, options?: Api.DeleteQuery) =>
      api.run('deleteFolder', { folderId, query: { ifTrashed: options?.ifTrashed } }),

    /**
     * A folder's files, by path: those that start with `prefix`, and hold `q` in any case. `urls` gives each a
     * short-lived `url`, which spares `openEntry` a request.
     */
    listEntries: (folderId: string, options?: EntriesOptions) => listEntries(api, folderId, options),
    /** The bytes of an entry, even of a file that is now in the trash. Give the `at` that it was listed with. */
    openEntry: (folderId: string, entry: Api.Entry, options?: Pick<EntriesOptions, 'at' | 'password'>) =>
      openEntry(api, folderId, entry, options),
    /** Makes the folder as it was at a time, given as ISO 8601. One that is cut short can be run again. */
    rewind: (folderId: string, at: string, options?: RewindOptions) => rewind(api, folderId, at, options),

    listFolderCollaborators: (folderId: string): Promise<Api.FolderCollaborator[]> =>
      api.data('listFolderCollaborators', { folderId }),
    setFolderCollaborator: (
      folderId: string,
      username: string,
      role: FolderRole,
    ): Promise<Api.FolderCollaborator> =>
      api.data('setFolderCollaborator', { folderId, json: { username, role } }),
    removeFolderCollaborator: (folderId: string, username: string) =>
      api.run('removeFolderCollaborator', { folderId, username }),
  }) as const;

type FolderMethods = ReturnType<typeof folderMethods>;

export type Listing = Omit<EntriesPage, 'nextCursor'>;

/** Reads page after page, until the list ends or has `enough` rows. */
export async function listAllEntries(
  client: FolderMethods,
  folderId: string,
  options: EntriesOptions,
  enough = Infinity,
): Promise<Listing> {
  const all: Listing = { items: [], directories: [], unrecoverable: [], complete: true, erased: 0 };
  for await (const page of pages((cursor) => client.listEntries(folderId, { ...options, cursor }))) {
    all.items.push(...page.items);
    all.directories.push(...page.directories);
    all.unrecoverable.push(...page.unrecoverable);
    addGaps(all, page);
    if (all.items.length + all.directories.length >= enough) break;
  }
  return all;
}

export const listAllFolders = (client: FolderMethods, signal?: AbortSignal): Promise<Api.Folder[]> =>
  listAll((cursor) => client.listFolders({ cursor, signal }));

/** A name that is taken becomes `NAME (2)`. */
export async function createNumberedFolder(
  client: FolderMethods,
  folder: Api.NewFolderRequest,
): Promise<Api.Folder> {
  for (let number = 1; ; number++) {
    try {
      return await client.createFolder(
        number === 1 ? folder : { ...folder, name: `${folder.name} (${number})` },
      );
    } catch (error) {
      if (!hasCode(error, 'NAME_TAKEN')) throw error;
    }
  }
}
