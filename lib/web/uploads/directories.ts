import { createNumberedFolder } from '../../client/folders.ts';
import { api } from '../api.ts';
import type { DropWithChoices } from './drop.ts';
import type { Picked } from './picked.ts';
import { uploadIntoFolder, uploadNewFiles } from './start.ts';

export interface Directory {
  readonly name: string;
  /** With paths from inside the directory. */
  readonly picked: Picked[];
}

export function directoriesOf(picked: readonly Picked[]): Directory[] {
  const directories = new Map<string, Directory>();
  for (const { file, path } of picked) {
    const [name = '', ...rest] = path.split('/');
    if (rest.length === 0) continue;
    const directory = directories.get(name) ?? { name, picked: [] };
    directory.picked.push({ file, path: rest.join('/') });
    directories.set(name, directory);
  }
  return [...directories.values()];
}

/** Each file becomes one in no folder, and each directory a folder. */
export async function uploadAsNew(
  files: readonly File[],
  directories: readonly Directory[],
  drop: DropWithChoices,
): Promise<void> {
  uploadNewFiles(files, drop);
  for (const { name, picked } of directories) {
    const { id } = await createNumberedFolder(api, { name });
    drop.madeFolderIds.push(id);
    uploadIntoFolder(id, '', picked, drop);
  }
}
