import type { Change, Snapshot } from '../../contract/history/responses.ts';
import { formatSize } from '../../wording/figures.ts';
import { parseCount } from '../arguments/parse.ts';
import { Command } from '../command/command.ts';
import { badUsage } from '../failure.ts';
import { findRemotePath, labelOf } from '../remote/paths.ts';
import { authorOf } from '../reports/files.ts';
import { kindOf } from '../reports/history.ts';
import { formatSecond, formatTable } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';
import { type LogEntry, logOf, snapshotsOf } from './entries.ts';

const DEFAULT_LINES = 50;
const CHANGES_PER_SNAPSHOT = 10;

const command = new Command('log')
  .summary("list a folder's snapshots and changes")
  .description(
    "List a folder's snapshots and changes, newest first, with who made them. Every push and rewind is a snapshot, " +
      `whose name or id serves wherever a time does. Without --all or --json it shows ${DEFAULT_LINES} lines, and ${CHANGES_PER_SNAPSHOT} changes of each snapshot.`,
  )
  .argument('<folder>', 'FOLDER, or FOLDER/path for one file or directory')
  .flag('--snapshots', 'list only the snapshots')
  .flag('-a, --all', 'leave nothing out')
  .flag('-n, --limit <count>', 'stop after this many lines', parseCount)
  .examples('strata log thesis', 'strata log thesis/main.tex', 'strata log thesis --snapshots');

function outcomeOf(snapshot: Snapshot): string {
  const { at, confirmedAt, interrupted } = snapshot;
  if (at === null) return interrupted ? 'began, and was interrupted' : 'began, and has not finished';
  const counts = (['added', 'changed', 'moved', 'trashed'] as const)
    .filter((action) => snapshot[action] > 0)
    .map((action) => `${snapshot[action]} ${action}`);
  const confirmed =
    confirmedAt === null || confirmedAt === at ? '' : `; still so at ${formatSecond(confirmedAt)}`;
  return (counts.join(', ') || 'no change') + confirmed;
}

function describeSnapshot(snapshot: Snapshot): string {
  const { id, name, machine, rewoundTo } = snapshot;
  const words = [
    id,
    ...(name === null ? [] : [`"${name}"`]),
    ...(rewoundTo === null ? [] : [`to ${formatSecond(rewoundTo)}`]),
    ...(machine === null ? [] : [`from ${machine}`]),
  ];
  const undo = rewoundTo === null ? '' : `; a rewind to ${snapshot.startedAt} undoes it`;
  return `${words.join(' ')}: ${outcomeOf(snapshot)}${undo}`;
}

function describeChange({ action, path, fromPath, versionNumber, size }: Change): string {
  if (path === null)
    return fromPath === null ? '(a file that is deleted for good)' : `${fromPath} -> (out of the folder)`;
  const where = fromPath === null ? path : `${fromPath} -> ${path}`;
  if (action === 'moved' || !versionNumber) return where;
  return `${where} (v${versionNumber}${size === null ? '' : `, ${formatSize(size)}`})`;
}

function cellsOf(entry: LogEntry): string[] {
  if (entry.type === 'more') return ['', '', '  …', 'and more, which --all lists'];
  if (entry.type === 'snapshot')
    return [formatSecond(entry.at ?? entry.startedAt), entry.by, kindOf(entry), describeSnapshot(entry)];
  const by = entry.by === null ? '-' : authorOf(entry.by, undefined);
  return [
    formatSecond(entry.at),
    by,
    `${entry.snapshotId === null ? '' : '  '}${entry.action}`,
    describeChange(entry),
  ];
}

export const log = command.runSignedIn(async (client, [reference = ''], flags) => {
  const remote = await findRemotePath(client, reference);
  if (flags.snapshots && remote.path !== '') throw badUsage('--snapshots takes a whole folder.');
  const isWhole = flags.all === true || output.json;
  const limit = flags.limit ?? (isWhole ? Infinity : DEFAULT_LINES);
  const source = flags.snapshots
    ? snapshotsOf(client, remote.folder.id)
    : logOf(client, remote, isWhole ? Infinity : CHANGES_PER_SNAPSHOT);
  const entries: LogEntry[] = [];
  for await (const entry of source) if (entries.push(entry) > limit) break;

  const shown = entries.slice(0, limit);
  output.result(shown, formatTable(shown.map(cellsOf)));
  if (entries.length > limit) output.note('There is more. --all lists it.');
  if (entries.length === 0)
    output.note(`The log has no ${flags.snapshots ? 'snapshots' : 'changes'} of ${labelOf(remote)}.`);
});
