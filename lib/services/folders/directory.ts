import { notFound } from '../../contract/errors.ts';
import type { EntriesQuery } from '../../contract/folders/requests.ts';
import type { OpenedFolder } from '../files/head.ts';
import { pictureLinks } from '../files/pictures.ts';
import { bytesOfEntry, type ListedEntry, listEntries } from './entries.ts';

/** Rows of four, five or six come out even. */
const PAGE_SIZE = 120;

export interface ShownFile extends ListedEntry {
  readonly thumbnailUrl: string | undefined;
}

/** One page of one level of a folder. */
export interface Directory {
  /** Empty for the top, and otherwise ends in a slash. */
  readonly prefix: string;
  readonly directories: string[];
  readonly files: ShownFile[];
  /** The query for the next page, if there is one. */
  readonly next: EntriesQuery | undefined;
  /** Of all levels below too. It counts no further than one full page of the API. */
  readonly total: { readonly files: number; readonly bytes: number; readonly isPartial: boolean };
}

export async function readDirectory(
  opened: OpenedFolder,
  { prefix: given = '', cursor, limit }: EntriesQuery,
): Promise<Directory> {
  const prefix = given === '' || given.endsWith('/') ? given : `${given}/`;
  const page = await listEntries(opened, {
    prefix,
    cursor,
    delimiter: '/',
    limit: Math.min(limit ?? PAGE_SIZE, PAGE_SIZE),
  });
  const isAll = cursor === undefined && page.nextCursor === null && page.directories.length === 0;
  const [all, pictures] = await Promise.all([
    isAll ? page : listEntries(opened, { prefix }),
    pictureLinks(page.files.map((file) => bytesOfEntry(opened, file))),
  ]);
  if (prefix !== '' && all.files.length === 0 && all.nextCursor === null) throw notFound('directory');
  return {
    prefix,
    directories: page.directories,
    files: page.files.map((file, index) => ({ ...file, thumbnailUrl: pictures[index]?.thumbnailUrl })),
    next: page.nextCursor === null ? undefined : { prefix, cursor: page.nextCursor, limit },
    total: {
      files: all.files.length,
      bytes: all.files.reduce((sum, { version }) => sum + version.size, 0),
      isPartial: all.nextCursor !== null,
    },
  };
}
