import { listAllFolders } from '../../client/folders.ts';
import type { StrataClient, Trashed } from '../../client/node.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { isHeldByName } from '../../wording/keep.ts';
import { runBulk } from '../bulk/bulk.ts';
import { Command, DRY_RUN, type FlagsOf, signedInClient } from '../command/command.ts';
import { badUsage, EXIT } from '../failure.ts';
import { assertOwner, findFolder, findRemotePath, labelOf } from '../remote/paths.ts';
import { distinct, select, type Selection } from '../remote/selection.ts';
import { itemOf, trashedAt, type TrashItem, trashOnce, wholeTrash } from '../remote/trash.ts';
import { type Columns, formatCounted, formatTime, tableOf } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';
import { withStatusLine } from '../terminal/progressBar.ts';
import { requireConsent } from '../terminal/prompt.ts';

const command = new Command('trash')
  .summary('move things to the trash, list it or empty it')
  .description(
    'Move files, directories or folders to the trash, where they keep their versions and still use your quota. With none named, list the trash.',
  )
  .argument('[things...]', 'a file, FOLDER/directory or a folder')
  .flag('--in <folder[/path]>', 'only what was trashed from there; lists it also in a folder that you edit')
  .flag('--empty', "delete all that is in your trash for good, or with --in one folder's")
  .flag('-y, --yes', 'do not ask before emptying it')
  .flag(...DRY_RUN)
  .examples(
    'strata trash draft.txt thesis/old-figures',
    'strata trash',
    'strata trash --in thesis',
    'strata trash --empty',
    'strata trash --empty --in thesis',
  );

type Flags = FlagsOf<typeof command>;

async function columnsFor(client: StrataClient): Promise<Columns<Trashed>> {
  const folders = new Map((await listAllFolders(client)).map((folder) => [folder.id, folder]));
  return {
    ID: ({ id }) => id,
    HOLDS: ({ totalBytes }) => formatCounted(totalBytes, formatSize),
    TRASHED: (row) => formatTime(row.trashedAt),
    BY: ({ trashedBy }) => trashedBy ?? '-',
    'DELETED ON': (row) => (isHeldByName(row) ? 'kept by snapshot' : formatTime(row.purgeAt)),
    NAME(row) {
      const folder = folders.get(row.folderId ?? '');
      return folder && row.path !== null ? labelOf({ folder, path: row.path }) : itemOf(row).path;
    },
  };
}

async function list(client: StrataClient, flags: Flags): Promise<void> {
  const rows = await (flags.in === undefined
    ? wholeTrash(client)
    : trashedAt(client, await findRemotePath(client, flags.in)));
  const ifEmpty =
    flags.in === undefined ? 'The trash is empty.' : `Nothing from ${flags.in} is in the trash.`;
  output.list(rows, await columnsFor(client), ifEmpty);
}

async function empty(client: StrataClient, flags: Flags): Promise<void> {
  const folder = flags.in === undefined ? undefined : await findFolder(client, flags.in);
  if (folder) assertOwner(folder);
  const folderId = folder?.id;
  const rows = await wholeTrash(client, { folderId });
  if (flags.dryRun) {
    output.result({ dryRun: true, deleted: rows.length }, tableOf(rows, await columnsFor(client)));
    output.note(`Dry run, so nothing was changed: ${plural(rows.length, 'item')} would be deleted for good.`);
    return;
  }
  const folders = rows.filter(({ type }) => type === 'folder').length;
  const what = `${plural(rows.length - folders, 'file')} ${folder ? `of ${folder.name}` : `and ${plural(folders, 'folder')}`}`;
  let deleted = 0;
  if (rows.length > 0) {
    const held = rows.filter(isHeldByName).length;
    if (rows.some((row) => row.folderId !== null))
      output.warn("A folder's past will lack its files that are deleted, so no rewind can bring them back.");
    if (held > 0) output.warn(`A named snapshot needs ${held} of them.`);
    await requireConsent(`Delete ${what} for good, with all their versions?`, flags);
    deleted = await withStatusLine((show) => {
      show('emptying the trash');
      return client.emptyTrash({ folderId });
    });
  }
  output.result({ dryRun: false, deleted }, [`Deleted ${plural(deleted, 'item')} for good.`]);
}

function itemsOf(selection: Selection): TrashItem[] {
  if ('files' in selection) return selection.files.map(({ id, path }) => ({ type: 'file', id, path }));
  assertOwner(selection.folder);
  return [itemOf({ ...selection.folder, type: 'folder' })];
}

async function put(client: StrataClient, references: readonly string[], flags: Flags): Promise<number> {
  const selections: Selection[] = [];
  for (const reference of references) selections.push(await select(client, reference));
  const items = distinct(selections.flatMap(itemsOf));
  const { trashDays } = (await client.me()).server;
  const exitCode = await runBulk({ ...flags, actions: ['trashed'], failedAs: 'not trashed' }, (bulk) =>
    bulk.each('trashing', items, async (item) => {
      if (!flags.dryRun) await trashOnce(client, item);
      return { action: 'trashed', id: item.id };
    }),
  );
  if (exitCode === EXIT.ok && !flags.dryRun)
    output.note(`"strata restore" undoes this for ${plural(trashDays, 'day')}.`);
  return exitCode;
}

export const trash = command.run(async (args, flags) => {
  if (args.length > 0 && (flags.empty || flags.in !== undefined)) {
    throw badUsage('--empty and --in take no files. To delete one for good, use "strata rm".', [
      "To empty one folder's trash: strata trash --empty --in FOLDER",
    ]);
  }
  const client = signedInClient(flags);
  if (args.length > 0) return put(client, args, flags);
  await (flags.empty ? empty : list)(client, flags);
  return EXIT.ok;
});
