import { listAllEntries } from '../../client/folders.ts';
import type { FileChanges, Folder, StrataClient } from '../../client/node.ts';
import { readFilename } from '../../rules/text/names.ts';
import { runBulk } from '../bulk/bulk.ts';
import { Command, DRY_RUN, signedInClient } from '../command/command.ts';
import { badUsage } from '../failure.ts';
import { assertFillable } from '../remote/ensureFolder.ts';
import { findRemotePath, folderNamed, labelOf, pathBelow, prefixOf } from '../remote/paths.ts';
import { distinct, select } from '../remote/selection.ts';

const OUTSIDE_FOLDERS = '/';

interface Destination {
  readonly folder: Folder | undefined;
  readonly path: string;
  /** What moves keeps its name, and goes below the path. */
  readonly isDirectory: boolean;
}

interface Move {
  readonly id: string;
  readonly path: string;
  readonly newPath: string;
}

async function destinationOf(client: StrataClient, reference: string): Promise<Destination> {
  if (reference === OUTSIDE_FOLDERS) return { folder: undefined, path: '', isDirectory: true };
  if (!reference.includes('/')) {
    const folder = await folderNamed(client, reference);
    return folder
      ? { folder, path: '', isDirectory: true }
      : { folder, path: readFilename(reference), isDirectory: false };
  }
  const { folder, path } = await findRemotePath(client, reference);
  const holdsFiles = async (): Promise<boolean> =>
    (await listAllEntries(client, folder.id, { prefix: prefixOf(path), limit: 1 }, 1)).items.length > 0;
  return { folder, path, isDirectory: reference.endsWith('/') || (await holdsFiles()) };
}

async function movesOf(client: StrataClient, reference: string, destination: Destination): Promise<Move[]> {
  const selection = await select(client, reference);
  if ('folder' in selection) {
    throw badUsage(`"${reference}" is a whole folder. "strata folders rename" renames one.`);
  }
  if (!destination.folder && selection.files.some(({ below }) => below !== '')) {
    throw badUsage(`"${reference}" is a directory, which only a folder can hold. Give FOLDER/path.`);
  }
  const top = destination.isDirectory ? pathBelow(destination.path, selection.name) : destination.path;
  return selection.files.map(({ id, path, below }) => ({ id, path, newPath: pathBelow(top, below) }));
}

export const mv = new Command('mv')
  .summary('move or rename files and directories')
  .description(
    'Move or rename files and directories. A file keeps its id, link and versions, and never replaces another.',
  )
  .usage('[options] <source...> <destination>')
  .argument(
    '<paths...>',
    `files or FOLDER/directory, and last where to: FOLDER/path, FOLDER/directory/, or outside any folder a new name or "${OUTSIDE_FOLDERS}"`,
  )
  .flag(...DRY_RUN)
  .examples(
    'strata mv notes.txt plan.txt thesis/drafts/   into a directory',
    'strata mv thesis/drafts thesis/old            rename a directory',
    'strata mv thesis/old/plan.txt /               out of its folder',
    'strata mv plan.txt plan-2031.txt',
  )
  .run(async (args, flags) => {
    const sources = args.slice(0, -1);
    const last = args.at(-1) ?? '';
    if (sources.length === 0) throw badUsage('Say what to move, and where. See "strata mv --help".');
    const client = signedInClient(flags);
    const destination = await destinationOf(client, last);
    const { folder } = destination;
    if (folder) assertFillable(folder);
    if (sources.length > 1 && !destination.isDirectory) {
      throw badUsage('Several things can move only into a folder or directory. End it with a slash.');
    }
    const moves: Move[][] = [];
    for (const source of sources) moves.push(await movesOf(client, source, destination));

    return runBulk({ ...flags, actions: ['moved'], failedAs: 'not moved' }, (bulk) =>
      bulk.each('moving', distinct(moves.flat()), async ({ id, newPath }) => {
        // A name that is given stays through later versions, so one that does not change is not given.
        const outside: FileChanges = { folderId: null, name: destination.isDirectory ? undefined : newPath };
        if (!flags.dryRun)
          await client.updateFile(id, folder ? { folderId: folder.id, path: newPath } : outside);
        return { action: 'moved', id, to: folder ? labelOf({ folder, path: newPath }) : newPath };
      }),
    );
  });
