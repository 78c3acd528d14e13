import type { Trashed } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { plural } from '../../wording/figures.ts';
import { runBulk } from '../lists/bulk.ts';
import { api } from '../state/api.ts';
import { toast } from '../state/feedback.ts';
import { awaitFreedSpace } from '../state/queries.ts';
import { replaceAddress } from '../state/route.ts';
import { DangerDialog, openDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/labels.tsx';

type Trashable = Pick<Trashed, 'id' | 'name' | 'type'>;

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
function deleteForGood(things: readonly Trashable[]): void {
  awaitFreedSpace();
  runBulk({
    doing: 'Deleting',
    did: (what) => `Deleted ${what} for good`,
    noun: nounFor(things),
    items: things,
    apply: ({ id, type }) => api[type === 'file' ? 'deleteFile' : 'deleteFolder'](id, { ifTrashed: true }),
  });
}

/** The page of what is open gives way to `nextLink`. */
export function moveToTrash<Item extends Omit<Trashable, 'type'>>(
  type: Trashed['type'],
  items: Item[] | (() => Promise<Item[]>),
  nextLink?: string,
): void {
  runBulk({
    doing: 'Moving to the trash',
    did: (what) => `Moved ${what} to the trash`,
    noun: type,
    items,
    async apply({ id }) {
      await api[type === 'file' ? 'trashFile' : 'trashFolder'](id);
      if (nextLink) replaceAddress(nextLink);
    },
    undo: (done) => restore(done.map(({ id, name }) => ({ id, name, type }))),
  });
}

export function askToDeleteForGood(things: readonly Trashable[]): void {
  const [first] = things;
  const what = first && things.length === 1 ? first.name : plural(things.length, 'item');
  openDialog(
    <DangerDialog title="Delete for good?" action="Delete for good" onSubmit={() => deleteForGood(things)}>
      <Named>{what}</Named> will be gone with every version, and no rewind can bring that back.
    </DangerDialog>,
  );
}

export function askToEmptyTrash(shown: readonly Trashable[]): void {
  const shownIds = new Set(shown.map(({ id }) => id));
  async function empty(): Promise<void> {
    if ((await listAll((cursor) => api.listTrash({ cursor }))).some(({ id }) => !shownIds.has(id)))
      throw new Error('Nothing was deleted: more has been moved to the trash. Look at the list again.');
    toast(`Deleted ${plural(await api.emptyTrash(), 'item')} for good`);
    awaitFreedSpace();
  }
  openDialog(
    <DangerDialog title="Empty the trash?" action="Empty trash" onSubmit={empty}>
      All that is in it will be gone with every version, and no rewind can bring that back.
    </DangerDialog>,
  );
}
