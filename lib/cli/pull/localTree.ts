import { mkdirSync, readdirSync, type Stats, unlinkSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { lastSegment, readPath } from '../../rules/text/paths.ts';
import { moveWithoutReplacing, unlessMissing, whatIsAt } from '../disk/partialFile.ts';
import { fitForWindows } from '../disk/saveDownload.ts';
import { CommandError, systemCodeOf } from '../failure.ts';

// Only the disk knows which names it takes for the same. So each directory is listed before anything is
// written to it, and a name that is not in that list, yet turns out to exist, is another file's.

interface Directory {
  readonly location: string;
  readonly names: ReadonlySet<string>;
  /** The same, by their NFC. */
  readonly spellings: ReadonlyMap<string, string>;
}

interface LocalEntry {
  readonly location: string;
  /** Of what is there already. */
  readonly stats: Stats | undefined;
}

export interface LocalTree {
  /** Where a stored path belongs. It makes the directories above it, and follows no link. */
  locate(path: string): LocalEntry;
  /** Gives a finished file a name that was free when it was located. */
  claim(partial: string, location: string): void;
}

const clash = (name: string): CommandError =>
  new CommandError(
    'UNFIT_NAME',
    `This disk cannot tell "${name}" from another name there, or something has just taken it.`,
  );

export function inTheWay(location: string, stats: Stats): CommandError {
  if (stats.isSymbolicLink()) {
    return new CommandError(
      'SYMBOLIC_LINK',
      `${location} is a symbolic link, which is never followed or replaced.`,
    );
  }
  const kind = stats.isDirectory() ? 'directory' : 'file';
  return new CommandError('FILE_EXISTS', `The ${kind} ${location} is in the way. Move it first.`);
}

/** The server is not trusted to have checked. */
export function assertHoldable(path: string, platform: NodeJS.Platform): void {
  if (readPath(path) !== path) throw new CommandError('UNFIT_NAME', 'The path has a backslash.');
  const reserved = path.split('/').find((name) => platform === 'win32' && fitForWindows(name) !== name);
  if (reserved !== undefined)
    throw new CommandError('UNFIT_NAME', `Windows does not allow the name "${reserved}".`);
}

const listed = (location: string, names: readonly string[]): Directory => ({
  location,
  names: new Set(names),
  spellings: new Map(names.map((name) => [name.normalize(), name])),
});

function entryIn({ location: parent, names, spellings }: Directory, name: string): LocalEntry {
  // A folder takes both Unicode forms for one path, so a second spelling beside the first could not be pushed.
  const known = names.has(name) ? name : spellings.get(name.normalize());
  const location = join(parent, known ?? name);
  const stats = whatIsAt(location);
  if (stats && known === undefined) throw clash(name);
  return { location, stats };
}

/** In a dry run it makes no directory. */
export async function openLocalTree(root: string, dryRun: boolean): Promise<LocalTree> {
  const top = listed(root, (await unlessMissing(readdir(root))) ?? []);
  if (!dryRun) mkdirSync(root, { recursive: true });
  const directories = new Map<string, Directory>();

  function enter(path: string): Directory {
    const { location, stats } = entryIn(parentOf(path), lastSegment(path));
    if (stats?.isDirectory()) return listed(location, readdirSync(location));
    if (stats) throw inTheWay(location, stats);
    try {
      if (!dryRun) mkdirSync(location);
    } catch (error) {
      throw systemCodeOf(error) === 'EEXIST' ? clash(lastSegment(path)) : error;
    }
    return listed(location, []);
  }

  function parentOf(path: string): Directory {
    if (!path.includes('/')) return top;
    const parent = path.slice(0, path.lastIndexOf('/'));
    const directory = directories.get(parent.normalize()) ?? enter(parent);
    directories.set(parent.normalize(), directory);
    return directory;
  }

  return {
    locate(path) {
      assertHoldable(path, process.platform);
      return entryIn(parentOf(path), lastSegment(path));
    },
    claim(partial, location) {
      if (moveWithoutReplacing(partial, location)) return;
      unlinkSync(partial);
      throw clash(basename(location));
    },
  };
}
