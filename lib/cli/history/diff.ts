import { type Difference, differences } from '../../client/differences.ts';
import { describeInstant, EXACT, PAST_TIME_HELP } from '../arguments/pastTime.ts';
import { changeLine } from '../bulk/bulk.ts';
import { Command } from '../command/command.ts';
import { badUsage, notFound } from '../failure.ts';
import { isEmpty, listRemotePath } from '../remote/entries.ts';
import { resolveTime } from '../remote/history.ts';
import { findRemotePath, labelOf } from '../remote/paths.ts';
import { gapsOf, reportGaps } from '../reports/history.ts';
import { formatSecond } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

const ACTIONS = ['added', 'changed', 'moved', 'removed'] as const;

const lineOf = ({ action, path, before }: Difference): string =>
  changeLine(action, action === 'moved' && before ? `${before.path} -> ${path}` : path);

export const diff = new Command('diff')
  .summary('list what changed in a folder between two times')
  .description('List the files that were added, changed, moved and removed between two times, or since one.')
  .usage('[options] <folder> <time> [time]')
  .argument('<folder>', 'FOLDER, or FOLDER/path for a part of it')
  .argument('<time...>', `${PAST_TIME_HELP}; the second is now by default`)
  .flag(...EXACT)
  .examples('strata diff thesis 2h ago', "strata diff thesis first-draft 'yesterday 14:00'")
  .runSignedIn(async (client, [reference = '', ...words], flags) => {
    // `rewind` takes "2h ago" without quotes, so people type that here too.
    const [first = '', second, ...rest] = words
      .join('\0')
      .replace(/\0ago(?=\0|$)/gi, ' ago')
      .split('\0');
    if (rest.length > 0) throw badUsage('Give one or two times, and put quotes around one that has a space.');
    const remote = await findRemotePath(client, reference);
    const from = await resolveTime(client, remote.folder, first, flags);
    const to = second === undefined ? undefined : await resolveTime(client, remote.folder, second, flags);
    const [earlier, later] = await Promise.all([
      listRemotePath(client, remote, { at: from }),
      listRemotePath(client, remote, { at: to }),
    ]);
    if (remote.path !== '' && isEmpty(earlier) && isEmpty(later))
      throw notFound(`${labelOf(remote)} had no files at either time.`);

    const found = differences(earlier, later);
    const counts = ACTIONS.map(
      (action) => [action, found.filter((each) => each.action === action).length] as const,
    );
    const sides = [
      { at: from, ...earlier },
      { at: to ?? null, ...later },
    ].filter(({ complete }) => !complete);
    const gaps = sides.flatMap((side) =>
      gapsOf(side).map((gap) => `At ${formatSecond(side.at ?? '')}: ${gap}`),
    );
    output.note(
      `${labelOf(remote)} from ${describeInstant(from)} to ${to === undefined ? 'now' : describeInstant(to)}`,
    );
    output.result(
      {
        success: sides.length === 0,
        ...(sides.length > 0 && { error: gaps.join('\n'), code: 'UNRECOVERABLE' }),
        folderId: remote.folder.id,
        from,
        to: to ?? null,
        ...Object.fromEntries(counts),
        changes: found.map(({ action, path, before, after }) => ({
          action,
          path,
          fromPath: action === 'moved' ? before?.path : null,
          id: (after ?? before)?.id,
          fromVersion: before?.versionNumber ?? null,
          toVersion: after?.versionNumber ?? null,
        })),
        gaps: sides.map(({ at, unrecoverable, erased, nearestKeptAt }) => ({
          at,
          unrecoverable,
          erased,
          nearestKeptAt,
        })),
      },
      found.map(lineOf),
    );
    output.note(`${counts.map(([action, count]) => `${count} ${action}`).join(', ')}.`);
    return reportGaps(gaps);
  });
