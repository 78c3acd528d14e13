import { basename, resolve } from 'node:path';
import { listAllEntries } from '../../client/folders.ts';
import { BATCHED_AT_ONCE } from '../../client/uploads/batch.ts';
import { lastSegment } from '../../rules/text/paths.ts';
import { plural } from '../../wording/figures.ts';
import { parseRepeated, parseSnapshotName } from '../arguments/parse.ts';
import { runBulk } from '../bulk/bulk.ts';
import { DEFAULT_JOBS, jobsFlag } from '../bulk/pool.ts';
import { Command, DRY_RUN, signedInClient } from '../command/command.ts';
import { badUsage, CommandError } from '../failure.ts';
import { ensureFolder, folderToFill } from '../remote/ensureFolder.ts';
import { relativeTo } from '../remote/entries.ts';
import { machineName, showsHistory } from '../remote/history.ts';
import { prefixOf, splitReference } from '../remote/paths.ts';
import { output } from '../terminal/output.ts';
import { withStatusLine } from '../terminal/progressBar.ts';
import { IGNORE_FILE } from './exclusions.ts';
import { goneFrom, mirror, PUSH_ACTIONS } from './mirror.ts';
import { scanTree } from './scan.ts';
import { assertNameFree, finishSnapshot, leavesWhole, reportSnapshot } from './snapshot.ts';

const command = new Command('push')
  .summary("store a directory's new and changed files in a folder")
  .description(
    'Send what is new or changed in a directory to a folder, which is made if need be. A changed file gets a new version, and the push is a snapshot. ' +
      `Nothing is written to the directory, and what a ${IGNORE_FILE} file lists is left out. Run it again to resume.`,
  )
  .argument('<dir>')
  .argument('[folder]', "FOLDER or FOLDER/directory (default: the directory's name)")
  .flag('--delete', 'move what was renamed, and trash what is gone from the directory')
  .flag('--name <name>', 'name its snapshot, which is then kept for good', parseSnapshotName)
  .flag(
    '--exclude <pattern>',
    'leave this out, as a line of .gitignore would; can be repeated',
    parseRepeated,
  )
  .flag(...jobsFlag(`${DEFAULT_JOBS}, and ${BATCHED_AT_ONCE} small ones`))
  .flag(...DRY_RUN)
  .examples(
    'strata push ~/thesis',
    'strata push ~/thesis --name first-draft',
    "strata push . site --delete --exclude node_modules --exclude '*.log'",
  );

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
  if (folder && flags.name !== undefined) await assertNameFree(client, folder, flags.name);
  const listed = folder
    ? (await listAllEntries(client, folder.id, { prefix: prefixOf(directory) })).items
    : [];
  const stored = listed.map((entry) => ({ ...entry, path: relativeTo(directory, entry.path) }));
  const folderId = flags.dryRun ? undefined : folder?.id;

  const { emptyDirectories } = tree;
  const kept = flags.delete ? 0 : goneFrom(tree, stored).length;
  const begun =
    folder && !flags.dryRun && showsHistory(folder)
      ? await client.createSnapshot(folder.id, { begin: true, machine: machineName() })
      : null;
  const about = { folderId: folder?.id ?? null, snapshot: begun, onlyInFolder: kept, emptyDirectories };
  const exitCode = await runBulk(
    {
      ...flags,
      actions: PUSH_ACTIONS,
      failedAs: 'not stored',
      fatalCodes: ['NOT_FOUND', 'FORBIDDEN'],
      about,
    },
    async (bulk) => {
      for (const { path, error } of tree.skipped) bulk.fail(path, error);
      await mirror(bulk, { client, root, directory, folderId }, tree, stored, flags.delete === true);
      if (!folder || !begun || !leavesWhole(bulk.problems)) return;
      const { snapshot, refusal } = await finishSnapshot(client, folder.id, begun, flags.name);
      about.snapshot = snapshot;
      if (refusal) throw refusal;
    },
  );
  if (begun && about.snapshot) reportSnapshot(begun, about.snapshot);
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
