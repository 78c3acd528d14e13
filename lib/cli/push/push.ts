import { basename, resolve } from 'node:path';
import { listAllEntries } from '../../client/folders.ts';
import type { Entry } from '../../client/node.ts';
import { BATCHED_AT_ONCE, BATCHED_BYTES } from '../../client/uploads/batch.ts';
import { comparablePath, directoriesAbove, lastSegment } from '../../rules/text/paths.ts';
import { plural } from '../../wording/figures.ts';
import { parseRepeated } from '../arguments/parse.ts';
import { runBulk } from '../bulk/bulk.ts';
import { DEFAULT_JOBS, jobsFlag } from '../bulk/pool.ts';
import { Command, DRY_RUN, signedInClient } from '../command/command.ts';
import { badUsage, CommandError } from '../failure.ts';
import { ensureFolder, folderToFill } from '../remote/ensureFolder.ts';
import { relativeTo } from '../remote/entries.ts';
import { prefixOf, splitReference } from '../remote/paths.ts';
import { trashOnce } from '../remote/trash.ts';
import { output } from '../terminal/output.ts';
import { withStatusLine } from '../terminal/progressBar.ts';
import { IGNORE_FILE } from './exclusions.ts';
import { scanTree, type Tree } from './scan.ts';
import { sendFile } from './sendFile.ts';

const command = new Command('push')
  .summary("store a directory's new and changed files in a folder")
  .description(
    'Send what is new or changed in a directory to a folder, which is made if need be. A changed file gets a new version. ' +
      `Nothing is written to the directory, and what a ${IGNORE_FILE} file lists is left out. Run it again to resume.`,
  )
  .argument('<dir>')
  .argument('[folder]', "FOLDER or FOLDER/directory (default: the directory's name)")
  .flag('--delete', 'move to the trash what is gone from the directory')
  .flag(
    '--exclude <pattern>',
    'leave this out, as a line of .gitignore would; can be repeated',
    parseRepeated,
  )
  .flag(...jobsFlag(`${DEFAULT_JOBS}, and ${BATCHED_AT_ONCE} small ones`))
  .flag(...DRY_RUN)
  .examples('strata push ~/thesis', "strata push . site --delete --exclude node_modules --exclude '*.log'");

/** The stored files that have left the tree, split by whether a file or directory has taken their place. */
function departed(stored: readonly Entry[], tree: Tree): { inTheWay: Entry[]; others: Entry[] } {
  const files = new Set(tree.files.map(({ path }) => comparablePath(path)));
  const directories = new Set([...files].flatMap(directoriesAbove));
  const isInTheWay = (entry: Entry): boolean => {
    const path = comparablePath(entry.path);
    return directories.has(path) || directoriesAbove(path).some((above) => files.has(above));
  };
  const gone = stored.filter(({ path }) => tree.lacks(path));
  return { inTheWay: gone.filter(isInTheWay), others: gone.filter((entry) => !isInTheWay(entry)) };
}

export const push = command.run(async ([root = '', reference], flags) => {
  // An unset shell variable, which would otherwise mean the working directory.
  if (root === '') throw badUsage('The name of the directory is empty.');
  const destination = reference ?? basename(resolve(root));
  if (destination === '') throw badUsage('Name the folder to push to.');
  const { name, path: directory } = splitReference(destination);
  const client = signedInClient(flags);
  const tree = await withStatusLine((show) =>
    scanTree(root, flags.exclude ?? [], (count) => show(`looking: ${plural(count, 'file')}`)),
  );
  if (flags.delete && tree.files.every(({ path }) => lastSegment(path) === IGNORE_FILE)) {
    const message = `${root} has no files to push, so --delete is refused: is its disk mounted? To empty the folder, use "strata trash".`;
    throw new CommandError('FAILED', message);
  }

  const folder = await (flags.dryRun ? folderToFill : ensureFolder)(client, name);
  if (!folder) output.note(`Would make the folder ${name}.`);
  const listed = folder
    ? (await listAllEntries(client, folder.id, { prefix: prefixOf(directory) })).items
    : [];
  const stored = listed.map((entry) => ({ ...entry, path: relativeTo(directory, entry.path) }));
  const byPath = new Map(stored.map((entry) => [comparablePath(entry.path), entry]));
  const { inTheWay, others } = departed(stored, tree);
  const context = { client, root, directory, folderId: flags.dryRun ? undefined : folder?.id };
  const trash = async ({ id }: Entry): Promise<{ action: 'trashed'; id: string }> => {
    if (!flags.dryRun) await trashOnce(client, { type: 'file', id });
    return { action: 'trashed', id };
  };

  const { emptyDirectories } = tree;
  const kept = flags.delete ? 0 : inTheWay.length + others.length;
  const exitCode = await runBulk(
    {
      ...flags,
      actions: ['added', 'updated', 'unchanged', 'trashed'],
      failedAs: 'not stored',
      fatalCodes: ['NOT_FOUND', 'FORBIDDEN'],
      about: { folderId: folder?.id ?? null, onlyInFolder: kept, emptyDirectories },
    },
    async (bulk) => {
      for (const { path, error } of tree.skipped) bulk.fail(path, error);
      if (flags.delete) await bulk.each('trashing', inTheWay, trash);
      await bulk.each(
        'pushing',
        tree.files,
        ({ path }, transferring) => sendFile(context, path, byPath.get(comparablePath(path)), transferring),
        ({ size }) => size <= BATCHED_BYTES,
      );
      // Last, so that a push that is cut short leaves a renamed file under at least one of its names.
      if (flags.delete) await bulk.each('trashing', others, trash);
    },
  );
  if (kept > 0)
    output.note(
      `The folder has ${plural(kept, 'file')} that ${root} has not. --delete moves those to the trash.`,
    );
  const [firstEmpty] = emptyDirectories;
  if (firstEmpty !== undefined) {
    const more = emptyDirectories.length > 1 ? ` and ${emptyDirectories.length - 1} more` : '';
    output.note(`An empty directory is not stored: ${firstEmpty}${more}.`);
  }
  return exitCode;
});
