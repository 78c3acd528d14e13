import pMap from 'p-map';
import { listAllEntries, listAllFolders } from '../../client/folders.ts';
import { FEW_AT_ONCE } from '../../client/gather.ts';
import type { Entry, FileRow, Folder } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { lastSegment } from '../../rules/text/paths.ts';
import { directoryName, pathBelow, prefixAbove } from '../common/prefixes.ts';
import type { Sortable } from '../lists/order.ts';
import { api } from '../state/api.ts';

/** A row of a list of files. */
export type Item = Sortable &
  (
    | { readonly kind: 'loose'; readonly file: FileRow }
    | { readonly kind: 'entry'; readonly folder: Folder; readonly entry: Entry }
    | { readonly kind: 'directory'; readonly folder: Folder; readonly prefix: string }
  );

/** One file that an action reaches, and where it lies beforehand. */
export interface LocatedFile {
  readonly id: string;
  /** With the directories between it and what was selected, which a move keeps. */
  readonly name: string;
  readonly folderId: string | null;
  readonly path?: string;
}

function looseItem(file: FileRow): Item {
  const { size, createdAt: date } = file.latestVersion;
  return { kind: 'loose', key: file.fileId, name: file.filename, size, date, file };
}

function entryItem(folder: Folder, entry: Entry): Item {
  const { id: key, size, modifiedAt: date } = entry;
  return { kind: 'entry', key, name: lastSegment(entry.path), size, date, folder, entry };
}

function directoryItem(folder: Folder, prefix: string): Item {
  const name = directoryName(prefix);
  return { kind: 'directory', key: prefix, name, size: null, date: null, folder, prefix };
}

export async function looseItems(signal: AbortSignal, q?: string): Promise<Item[]> {
  return (await listAll((cursor) => api.listFiles({ cursor, q, urls: true, signal }))).map(looseItem);
}

export async function itemsIn(folder: Folder, prefix: string, signal: AbortSignal): Promise<Item[]> {
  const { items, directories } = await listAllEntries(api, folder.id, {
    prefix,
    delimiter: '/',
    urls: true,
    signal,
  });
  return [
    ...directories.map((directory) => directoryItem(folder, directory)),
    ...items.map((entry) => entryItem(folder, entry)),
  ];
}

export async function searchFolder(folder: Folder, q: string, signal: AbortSignal): Promise<Item[]> {
  return (await listAllEntries(api, folder.id, { q, urls: true, signal })).items.map((entry) =>
    entryItem(folder, entry),
  );
}

export async function searchEverywhere(q: string, signal: AbortSignal): Promise<Item[]> {
  const [loose, folders] = await Promise.all([looseItems(signal, q), listAllFolders(api, signal)]);
  return [loose, ...(await pMap(folders, (folder) => searchFolder(folder, q, signal), FEW_AT_ONCE))].flat();
}

async function filesOfItem(item: Item): Promise<LocatedFile[]> {
  const { key: id, name } = item;
  if (item.kind === 'loose') return [{ id, name, folderId: null }];
  const folderId = item.folder.id;
  if (item.kind === 'entry') return [{ id, name, folderId, path: item.entry.path }];
  const { items } = await listAllEntries(api, folderId, { prefix: item.prefix });
  const above = prefixAbove(item.prefix);
  return items.map(({ id, path }) => ({ id, name: pathBelow(above, path), folderId, path }));
}

/** A directory stands for all the files below it. */
export const filesOf = async (items: readonly Item[]): Promise<LocatedFile[]> =>
  (await pMap(items, filesOfItem, FEW_AT_ONCE)).flat();
