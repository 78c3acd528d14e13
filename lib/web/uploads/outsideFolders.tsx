import type { FileRow, Folder } from '../../client/index.ts';
import { comparablePath } from '../../rules/paths.ts';
import { api } from '../api.ts';
import { allFolders } from '../folders/listing.ts';
import { whole } from '../lists/whole.ts';
import { toast } from '../state/toast.ts';
import { act } from '../tasks.ts';
import { openDialog } from '../ui/Dialog.tsx';
import { directoriesOf, type Directory, uploadAsNewFolder } from './directories.ts';
import type { DropWithChoices } from './drop.ts';
import { type Namesakes, NamesakesDialog } from './NamesakesDialog.tsx';
import { offline, untilOnline } from './network.ts';
import { newFileChoices } from './newFileChoices.ts';
import type { Picked } from './picked.ts';
import { uploadNewFiles } from './start.ts';

/** Of several files with one name, the newest stands for it. */
async function looseFilesByName([first, second]: readonly File[]): Promise<Map<string, FileRow>> {
  const q = second ? undefined : first?.name;
  const newestFirst = first ? await whole((page) => api.listFiles({ ...page, q })) : [];
  return new Map(newestFirst.reverse().map((row) => [comparablePath(row.filename), row]));
}

async function ownFoldersByName(directories: readonly Directory[]): Promise<Map<string, Folder>> {
  const own = (directories.length > 0 ? await allFolders() : []).filter(({ role }) => role === 'OWNER');
  return new Map(own.map((folder) => [comparablePath(folder.name), folder]));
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
    const [ownFiles, ownFolders] = await Promise.all([
      looseFilesByName(files),
      ownFoldersByName(directories),
    ]);
    const namesakes: Namesakes = {
      drop,
      files: files.flatMap((file) => {
        const existing = ownFiles.get(comparablePath(file.name));
        return existing ? { file, existing } : [];
      }),
      directories: directories.flatMap((directory) => {
        const existing = ownFolders.get(comparablePath(directory.name));
        return existing ? { ...directory, existing } : [];
      }),
    };
    if (namesakes.files.length + namesakes.directories.length > 0)
      openDialog(<NamesakesDialog namesakes={namesakes} />);
    uploadNewFiles(
      files.filter(({ name }) => !ownFiles.has(comparablePath(name))),
      drop,
    );
    for (const directory of directories)
      if (!ownFolders.has(comparablePath(directory.name))) await uploadAsNewFolder(directory, drop);
  });
}
