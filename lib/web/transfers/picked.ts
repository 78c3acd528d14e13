import { localTime } from '../common/times.ts';

/** A file to upload, with its path from what was dropped or picked: `a.jpg`, or `trip/day 1/a.jpg`. */
export interface Picked {
  readonly file: File;
  readonly path: string;
}

export const pickedOf = (file: File): Picked => ({ file, path: file.webkitRelativePath || file.name });

/** Browsers call every pasted picture `image.png`, so each would be taken for a version of the last. */
export function withDatedName(picked: Picked, index: number): Picked {
  const extension = /^image(\.\w+)$/.exec(picked.path)?.[1];
  if (!extension) return picked;
  const time = localTime(new Date(), 'seconds').replace('T', ' at ').replaceAll(':', '.');
  const name = `Screenshot ${time}${index > 0 ? ` (${index + 1})` : ''}${extension}`;
  return pickedOf(new File([picked.file], name, { type: picked.file.type }));
}

interface Dropped {
  readonly picked: Picked[];
  /** The paths of what the browser could not open. */
  readonly unreadable: string[];
}

async function walk(entry: FileSystemEntry, path: string, dropped: Dropped): Promise<void> {
  try {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      dropped.picked.push({ file, path });
      return;
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    // A reader gives a hundred entries at a time, and has ended only when it gives none.
    for (;;) {
      const batch = await new Promise<FileSystemEntry[]>((resolve, reject) =>
        reader.readEntries(resolve, reject),
      );
      if (batch.length === 0) return;
      await Promise.all(batch.map((child) => walk(child, `${path}/${child.name}`, dropped)));
    }
  } catch {
    dropped.unreadable.push(path);
  }
}

/** Call it during the event, after which the browser empties `data`. */
export async function readDropped(data: DataTransfer): Promise<Dropped> {
  const dropped: Dropped = { picked: [], unreadable: [] };
  const walks = [...data.items].map(async (item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    if (entry?.isDirectory) await walk(entry, entry.name, dropped);
    else if (file) dropped.picked.push(pickedOf(file));
  });
  await Promise.all(walks);
  return dropped;
}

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
