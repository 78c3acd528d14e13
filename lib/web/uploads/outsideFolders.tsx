import { listAllFolders } from '../../client/folders.ts';
import type { FileRow } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { comparablePath } from '../../rules/text/paths.ts';
import { isOwn } from '../common/roles.ts';
import { api } from '../state/api.ts';
import { offline, untilOnline } from '../state/network.ts';
import { act } from '../state/tasks.ts';
import { toast } from '../state/toast.ts';
import { newFileChoices } from '../transfers/newFileChoices.ts';
import { directoriesOf, type Picked } from '../transfers/picked.ts';
import type { DropWithChoices } from '../transfers/queue.ts';
import { uploadAsNew } from '../transfers/start.ts';
import { openDialog } from '../ui/Dialog.tsx';
import { type NameConflicts, NameConflictsDialog } from './NameConflictsDialog.tsx';

/** Of several files with one name, the newest stands for it. */
async function looseFilesByName([first, second]: readonly File[]): Promise<Map<string, FileRow>> {
  const q = second ? undefined : first?.name;
  const newestFirst = first ? await listAll((cursor) => api.listFiles({ cursor, q })) : [];
  return new Map(newestFirst.reverse().map((row) => [comparablePath(row.filename), row]));
}

/** Each directory becomes a folder. What has a new name starts at once, and the rest waits for an answer. */
export function uploadOutsideFolders(picked: readonly Picked[]): void {
  const files = picked.flatMap(({ file, path }) => (path.includes('/') ? [] : file));
  const directories = directoriesOf(picked);
  const drop: DropWithChoices = { choices: newFileChoices.get(), madeFolderIds: [] };
  act(async () => {
    if (offline.get()) {
      toast('You are offline. The upload starts when the network is back.');
      await untilOnline();
    }
    const [ownFiles, folders] = await Promise.all([
      looseFilesByName(files),
      directories.length > 0 ? listAllFolders(api) : [],
    ]);
    const ownFolders = new Map(folders.filter(isOwn).map((folder) => [comparablePath(folder.name), folder]));
    const conflicts: NameConflicts = { drop, files: [], directories: [] };
    const newFiles = [];
    const newDirectories = [];
    for (const file of files) {
      const existing = ownFiles.get(comparablePath(file.name));
      if (existing) conflicts.files.push({ file, existing });
      else newFiles.push(file);
    }
    for (const directory of directories) {
      const existing = ownFolders.get(comparablePath(directory.name));
      if (existing) conflicts.directories.push({ ...directory, existing });
      else newDirectories.push(directory);
    }
    if (conflicts.files.length + conflicts.directories.length > 0)
      openDialog(<NameConflictsDialog conflicts={conflicts} />);
    await uploadAsNew(newFiles, newDirectories, drop);
  });
}
