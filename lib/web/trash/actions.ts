import type { Folder, Trashed } from '../../client/index.ts';
import { api } from '../api.ts';
import { runBulk } from '../lists/bulk.ts';
import { awaitFreedSpace } from '../state/queries.ts';
import { LINKS, replaceAddress } from '../state/route.ts';

export type Trashable = Pick<Trashed, 'id' | 'name' | 'type'>;

const nounFor = (things: readonly Trashable[]): string =>
  things.every(({ type }) => type === 'file') ? 'file' : 'item';

export function restore(things: readonly Trashable[]): void {
  runBulk({
    doing: 'Restoring',
    did: (what) => `Restored ${what}`,
    noun: nounFor(things),
    items: things,
    apply: ({ id, type }) => (type === 'file' ? api.restoreFile(id) : api.restoreFolder(id)),
  });
}

/** A push may have brought a file back since the list was drawn. */
export function deleteForGood(things: readonly Trashable[]): void {
  awaitFreedSpace();
  runBulk({
    doing: 'Deleting',
    did: (what) => `Deleted ${what} for good`,
    noun: nounFor(things),
    items: things,
    apply: ({ id, type }) => api[type === 'file' ? 'deleteFile' : 'deleteFolder'](id, { ifTrashed: true }),
  });
}

type Nameable = Omit<Trashable, 'type'>;

function trash(
  type: Trashed['type'],
  items: Nameable[] | (() => Promise<Nameable[]>),
  apply: (id: string) => Promise<unknown>,
): void {
  runBulk({
    doing: 'Moving to the trash',
    did: (what) => `Moved ${what} to the trash`,
    noun: type,
    items,
    apply: ({ id }) => apply(id),
    undo: (done) => restore(done.map(({ id, name }) => ({ id, name, type }))),
  });
}

export const trashFiles = (files: () => Promise<Nameable[]>): void =>
  trash('file', files, (id) => api.trashFile(id));

/** For the file whose page is open, which gives way to `listLink`. */
export function trashOpenFile(file: Nameable, listLink: string): void {
  trash('file', [file], async (id) => {
    await api.trashFile(id);
    replaceAddress(listLink);
  });
}

export function trashFolder(folder: Folder): void {
  trash('folder', [folder], async (id) => {
    await api.trashFolder(id);
    replaceAddress(LINKS.files);
  });
}
