import { listAllFolders } from '../../client/folders.ts';
import type { Entry, StrataClient } from '../../client/node.ts';
import { nameMatches } from '../../rules/text/names.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { listExisting } from '../remote/entries.ts';
import { resolveTime } from '../remote/history.ts';
import { findRemotePath } from '../remote/paths.ts';
import { gapsOf, reportGaps } from '../reports/history.ts';
import { type Columns, formatTime, shellWord } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

type Row =
  | (Entry & { readonly type: 'file' })
  | { readonly type: 'directory' | 'unrecoverable'; readonly path: string };

const ofFile =
  (cell: (entry: Entry) => string) =>
  (row: Row): string =>
    row.type === 'file' ? cell(row) : '-';

const COLUMNS: Columns<Row> = {
  ID: (row) => (row.type === 'file' ? row.id : row.type),
  VER: ofFile(({ versionNumber }) => String(versionNumber)),
  SIZE: ofFile(({ size }) => formatSize(size)),
  MODIFIED: ofFile(({ modifiedAt }) => formatTime(modifiedAt)),
  PATH: ({ path }) => path,
};

const sentBy = ofFile(({ requestId, from }) => (requestId === undefined ? '-' : (from ?? 'someone')));

/** Gives the exit code, which tells of a gap in the past. */
export async function listFolder(
  client: StrataClient,
  reference: string,
  flags: { at?: string; exact?: boolean; recursive?: boolean; limit?: number },
): Promise<number> {
  const { recursive, limit } = flags;
  const remote = await findRemotePath(client, reference);
  const at = flags.at === undefined ? undefined : await resolveTime(client, remote.folder, flags.at, flags);
  const delimiter = recursive ? undefined : '/';
  const listing = await listExisting(client, remote, { at, delimiter }, limit);
  const rows: Row[] = [
    ...listing.directories.map((path) => ({ type: 'directory' as const, path })),
    ...listing.items.map((entry) => ({ type: 'file' as const, ...entry })),
    ...listing.unrecoverable.map((path) => ({ type: 'unrecoverable' as const, path })),
  ];
  const hasSenders = listing.items.some(({ requestId }) => requestId !== undefined);
  output.list(rows.slice(0, limit), hasSenders ? { ...COLUMNS, 'SENT BY': sentBy } : COLUMNS);
  return reportGaps(gapsOf(listing));
}

/** Tells someone who lists their files that more are in folders, and says whether it did. */
export async function mentionFolders(client: StrataClient, search = ''): Promise<boolean> {
  // A server of an earlier release has no such route.
  const all = output.json ? [] : await listAllFolders(client).catch(() => []);
  const folders = all.filter(({ name }) => nameMatches(name, search));
  const [first] = folders;
  if (!first) return false;
  const example = `strata ls ${shellWord(`${first.name}/`)}`;
  output.note(
    `See also ${plural(folders.length, 'folder')}: "strata folders" lists them, and "${example}" what one holds.`,
  );
  return true;
}
