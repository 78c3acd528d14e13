import { hasCode } from '../../client/error.ts';
import type { Folder, Trashed } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize, plural, visibleName } from '../../wording/figures.ts';
import { isHeldByName } from '../../wording/keep.ts';
import { runBulk } from '../lists/bulk.ts';
import { api } from '../state/api.ts';
import { toast } from '../state/feedback.ts';
import { awaitFreedSpace } from '../state/queries.ts';
import { replaceAddress } from '../state/route.ts';
import { DangerDialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field } from '../ui/Form.tsx';
import { Named } from '../ui/labels.tsx';
import { bytesIn } from './trashItems.ts';

type Trashable = Pick<Trashed, 'id' | 'name' | 'type'> & { readonly path?: string | null };

export const nounFor = (things: readonly Trashable[]): string =>
  things.every(({ type }) => type === 'file') ? 'file' : 'item';

/** `pathFor` gives the files other paths than those that they had. */
export function restore(things: readonly Trashable[], pathFor?: (thing: Trashable) => string): void {
  const blocked: Trashable[] = [];
  async function apply(thing: Trashable): Promise<void> {
    try {
      if (thing.type === 'file') await api.restoreFile(thing.id, { path: pathFor?.(thing) });
      else await api.restoreFolder(thing.id);
    } catch (error) {
      if (hasCode(error, 'PATH_TAKEN')) blocked.push(thing);
      throw error;
    }
  }
  runBulk({
    doing: 'Restoring',
    did: (what) => `Restored ${what}`,
    noun: nounFor(things),
    items: things,
    apply,
    remedy: () =>
      blocked.length > 0 ? { label: 'Restore elsewhere', run: () => askWhereToRestore(blocked) } : undefined,
  });
}

/** For files whose paths have been taken. */
function askWhereToRestore(files: readonly Trashable[]): void {
  const pathIn = (directory: string, { path, name }: Trashable): string =>
    `${directory.trim().replace(/\/+$/, '')}/${path ?? name}`;
  const [only] = files.length === 1 ? files : [];

  async function submit(entered: Entered): Promise<void> {
    if (only) {
      const { path } = await api.restoreFile(only.id, { path: entered('place').trim() });
      toast(`Restored as ${visibleName(path ?? only.name)}`);
    } else restore(files, (file) => pathIn(entered('place'), file));
  }

  openDialog(
    <FormDialog title="Restore elsewhere" action="Restore" onSubmit={submit}>
      <p>
        Something else now stands in the place of <Named>{only?.name ?? plural(files.length, 'file')}</Named>.
      </p>
      <Field
        label={only ? 'New path' : 'Directory'}
        hint={only ? undefined : 'They keep their paths below it.'}
        name="place"
        required
        defaultValue={only ? pathIn('Restored', only) : 'Restored'}
      />
    </FormDialog>,
  );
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
    undo: (done) => restore(done.map(({ id, name, path }) => ({ id, name, path, type }))),
  });
}

function warnOfNames(things: readonly Trashed[]): string | false {
  const { length } = things.filter(isHeldByName);
  return length > 0 && ` A named time needs ${plural(length, 'file')} here, and will no longer be whole.`;
}

export function askToDeleteForGood(things: readonly Trashed[]): void {
  const [first] = things;
  const what = first && things.length === 1 ? first.name : plural(things.length, 'item');
  openDialog(
    <DangerDialog title="Delete for good?" action="Delete for good" onSubmit={() => deleteForGood(things)}>
      <Named>{what}</Named> will be gone with every version, and no rewind can bring that back.
      {warnOfNames(things)}
    </DangerDialog>,
  );
}

export function askToEmptyTrash(shown: readonly Trashed[], folder?: Folder): void {
  const folderId = folder?.id;
  const shownIds = new Set(shown.map(({ id }) => id));
  async function empty(): Promise<void> {
    if ((await listAll((cursor) => api.listTrash({ cursor, folderId }))).some(({ id }) => !shownIds.has(id)))
      throw new Error('Nothing was deleted: more has been moved to the trash. Look at the list again.');
    toast(`Deleted ${plural(await api.emptyTrash({ folderId }), 'item')} for good`);
    awaitFreedSpace();
  }
  openDialog(
    <DangerDialog title="Empty the trash?" action="Empty trash" onSubmit={empty}>
      {folder ? (
        <>
          All that was deleted from <Named>{folder.name}</Named>
        </>
      ) : (
        'All that is in it'
      )}{' '}
      will be gone with every version ({formatSize(bytesIn(shown))}), and no rewind can bring that back.
      {warnOfNames(shown)}
    </DangerDialog>,
  );
}
