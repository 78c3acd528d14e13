import type { FileInfo, FileRow } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { LIMITS } from '../../contract/limits.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { parseCount } from '../arguments/parse.ts';
import { EXACT, PAST_TIME_HELP } from '../arguments/pastTime.ts';
import { Command } from '../command/command.ts';
import { badUsage, EXIT, failureOf } from '../failure.ts';
import { accessOf, linkEndOf } from '../reports/files.ts';
import { type Columns, formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';
import { listFolder, mentionFolders } from './listFolder.ts';

const command = new Command('ls')
  .summary('list your files, or a folder')
  .description('List your files that are in no folder, newest first, or what a folder holds.')
  .argument('[text]', 'only names that contain this; with a slash, FOLDER/ or FOLDER/directory')
  .flag('--shared', 'list the files that others share with you', { conflicts: ['at', 'recursive'] })
  .flag('-r, --recursive', "list the files in a folder's directories too")
  .flag('--at <time>', `list a folder as it was: ${PAST_TIME_HELP}`)
  .flag(...EXACT)
  .flag('-n, --limit <count>', 'stop after this many', parseCount)
  .examples(
    'strata ls',
    'strata ls invoice -n 10',
    'strata ls thesis/figures',
    'strata ls thesis/ -r --at 14:00',
    "strata ls --json | jq -r '.[].fileId'",
  );

const OWN: Columns<FileRow> = {
  ID: (row) => row.fileId,
  VER: (row) => String(row.latestVersion.versionNumber),
  SIZE: (row) => formatSize(row.latestVersion.size),
  ACCESS: accessOf,
  'LINK ENDS': linkEndOf,
  'DELETED ON': (row) => formatTime(row.expiresAt),
  NAME: (row) => row.filename,
};

const SHARED: Columns<FileInfo> = {
  ID: (file) => file.id,
  SIZE: (file) => formatSize(file.size),
  OWNER: (file) => file.owner ?? '',
  ROLE: (file) => file.role?.toLowerCase() ?? '',
  NAME: (file) => file.name,
};

export const ls = command.runSignedIn(async (client, [q], flags) => {
  if (flags.at !== undefined || flags.recursive) {
    if (q === undefined) throw badUsage('--at and --recursive need a folder to list.');
    return listFolder(client, q, flags);
  }
  // No file's name holds a slash, so this takes nothing from the search. A search that finds nothing succeeds.
  if (q?.includes('/') && !flags.shared) {
    await listFolder(client, q, flags).catch((error: unknown) => {
      const { code, message } = failureOf(error);
      if (code !== 'NOT_FOUND' && code !== 'INVALID_PATH') throw error;
      output.list([], OWN, message);
    });
    return EXIT.ok;
  }
  const noMatch = q === undefined ? undefined : `No file's name contains "${q}".`;
  if (flags.shared) {
    const fold = (text: string): string => text.normalize().toLowerCase();
    const files = await listAll(async (cursor) => {
      const page = await client.listShared({ cursor });
      return { ...page, items: page.items.filter((file) => fold(file.name).includes(fold(q ?? ''))) };
    }, flags.limit);
    output.list(files, SHARED, noMatch ?? 'Nobody has shared a file with you.');
    return EXIT.ok;
  }
  const limit = flags.limit && Math.min(flags.limit, LIMITS.pageSize);
  const rows = await listAll((cursor) => client.listFiles({ q, cursor, limit }), flags.limit);
  output.list(rows, OWN, noMatch);
  const hasFolders = await mentionFolders(client, q);
  if (rows.length === 0 && q === undefined && !hasFolders) {
    output.note('No files yet. Add one with "strata upload PATH", or a directory with "strata push DIR".');
  }
  const unpublished = rows.filter((row) => linkStateOf(row) === 'unpublished').length;
  if (unpublished > 0) {
    output.note(
      `${plural(unpublished, 'link')} marked unpublished ${unpublished === 1 ? 'gives' : 'give'} nothing. "strata info FILE" says why.`,
    );
  }
  return EXIT.ok;
});
