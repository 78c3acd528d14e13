import { listAll } from '../../client/paging.ts';
import { plural } from '../../wording/figures.ts';
import { api } from '../api.ts';
import { awaitFreedSpace } from '../state/queries.ts';
import { toast } from '../state/toast.ts';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Named } from '../ui/FileName.tsx';
import { deleteForGood, type Trashable } from './actions.ts';

export function askToDeleteForGood(things: readonly Trashable[]): void {
  const [first] = things;
  openDialog(
    <FormDialog
      title="Delete for good?"
      action="Delete for good"
      destructive
      onSubmit={() => deleteForGood(things)}
    >
      <p>
        <Named>{first && things.length === 1 ? first.name : plural(things.length, 'item')}</Named> will be
        gone with every version, and no rewind can bring that back.
      </p>
    </FormDialog>,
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
    <FormDialog title="Empty the trash?" action="Empty trash" destructive onSubmit={empty}>
      <p>All that is in it will be gone with every version, and no rewind can bring that back.</p>
    </FormDialog>,
  );
}
