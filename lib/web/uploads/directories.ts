import { createNumberedFolder } from '../folders/newFolder.ts';
import type { Drop } from './drop.ts';
import type { Picked } from './picked.ts';
import { uploadIntoFolder } from './start.ts';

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

export async function uploadAsNewFolder({ name, picked }: Directory, drop: Drop): Promise<void> {
  const { id } = await createNumberedFolder(name);
  drop.madeFolderIds.push(id);
  uploadIntoFolder(id, '', picked, drop);
}
