import type { RewindAction } from '../../contract/enums.ts';
import type { RewindRequest } from '../../contract/folders/requests.ts';
import type { RewindReport } from '../../contract/folders/responses.ts';
import { LIFETIMES_MS } from '../../contract/limits.ts';
import type { Entry } from '../../model/files.ts';
import type { RewindRecord } from '../../model/folders.ts';
import type { User } from '../../model/principals.ts';
import { isoTime, parseInstant } from '../../rules/expiry.ts';
import { decodeCursor, encodeCursor } from '../../rules/paging.ts';
import { ranges } from '../../store/keys.ts';
import { querySlice } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { type OpenedFolder, openFolder } from '../files/head.ts';
import { statesAt } from './asItWas.ts';
import { saveFolder } from './head.ts';
import { actionFor, rewindFiles } from './rewindFiles.ts';

// The folder is gone through twice. Newer files are trashed first, since one may stand where a directory
// comes back, or below the path of a file that does. A cursor is the pass, and the last path that it reached.

const PASSES = ['1', '2'] as const;
const CURSOR = /^[12][^\0]*$/;

const ROWS_PER_QUERY = 500;

/** A batch ends after this many queries or changes, or at the deadline. */
const MAX_QUERIES = 20;
const MAX_CHANGES = 1000;

/** Files are read and changed this many at a time, between looks at the deadline. */
const FILES_PER_ROUND = 100;

interface Step {
  readonly entry: Entry;
  readonly position: string;
  readonly action: RewindAction;
}

async function stepsOf(
  rows: readonly { entity: Entry; position: string }[],
  { folder, nowMs }: OpenedFolder,
  atMs: number,
): Promise<Step[]> {
  const states = await statesAt(
    rows.map(({ entity }) => entity),
    folder.folderId,
    atMs,
  );
  const steps = rows.map(async ({ entity: entry, position }, index) => {
    const action = await actionFor(entry, states[index], nowMs);
    return action ? [{ entry, position, action }] : [];
  });
  return (await Promise.all(steps)).flat();
}

/** What one call did, and where it stopped. */
interface Batch {
  readonly changes: RewindReport['changes'];
  readonly position: string | null;
}

function reportOf({ changes, position }: Batch, undoAtMs: number, resumed: boolean): RewindReport {
  const count = (wanted: RewindAction): number => changes.filter(({ action }) => action === wanted).length;
  return {
    reverted: count('reverted'),
    restored: count('restored'),
    trashed: count('trashed'),
    unrecoverable: count('unrecoverable'),
    changes,
    undoAt: isoTime(undoAtMs),
    resumed,
    nextCursor: position === null ? null : encodeCursor(position),
  };
}

/** `take` gives what became of each step. */
async function runBatch(
  opened: OpenedFolder,
  { atMs, start, deadlineMs }: { atMs: number; start: string; deadlineMs: number },
  take: (steps: readonly Step[]) => Promise<(RewindAction | undefined)[]>,
): Promise<Batch> {
  const changes: Batch['changes'] = [];
  const mustStop = (): boolean => changes.length >= MAX_CHANGES || Date.now() >= deadlineMs;
  if (atMs >= opened.nowMs) return { changes, position: null };

  let pass = start.charAt(0);
  let after = start.slice(1);
  for (let queries = 1; ; queries++) {
    const slice = await querySlice(ranges.entries(opened.folder.folderId), {
      after: after || undefined,
      limit: ROWS_PER_QUERY,
    });
    const isFirstPass = pass === PASSES[0];
    const steps = (await stepsOf(slice.rows, opened, atMs)).filter(
      ({ action }) => (action === 'trashed') === isFirstPass,
    );
    while (steps.length > 0) {
      const group = steps.splice(0, FILES_PER_ROUND);
      const actions = await take(group);
      for (const [index, { entry }] of group.entries()) {
        const action = actions[index];
        if (action) changes.push({ id: entry.fileId, path: entry.place.path, action });
      }
      if (mustStop()) return { changes, position: pass + (group.at(-1)?.position ?? after) };
    }
    if (slice.next === undefined && !isFirstPass) return { changes, position: null };
    [pass, after] = slice.next === undefined ? [PASSES[1], ''] : [pass, slice.next];
    if (queries === MAX_QUERIES || mustStop()) return { changes, position: pass + after };
  }
}

function recordRewind(folderId: string, owner: User, lastRewind: RewindRecord): Promise<void> {
  return transact(async (work) => {
    const { folder } = await openFolder(folderId, owner, 'manage');
    work.add(saveFolder(folder, { ...folder, lastRewind }));
  });
}

const changesFile = ({ action }: { action: RewindAction }): boolean => action !== 'unrecoverable';

export async function rewind(
  folderId: string,
  principal: User,
  { at, dryRun = false, cursor }: RewindRequest,
  deadlineMs: number,
): Promise<RewindReport> {
  const atMs = parseInstant('at', at);
  const start = cursor === undefined ? PASSES[0] : decodeCursor(cursor, CURSOR);
  const opened = await openFolder(folderId, principal, 'manage');
  const { folder, nowMs } = opened;
  const { lastRewind } = folder;
  const earlier =
    lastRewind?.atMs === atMs && nowMs < lastRewind.undoAtMs + LIFETIMES_MS.rewind ? lastRewind : undefined;
  const record = earlier?.isFinished === false ? earlier : { atMs, undoAtMs: nowMs - 1, isFinished: false };
  let recorded = record === earlier ? record : undefined;

  const batch = await runBatch(opened, { atMs, start, deadlineMs }, async (steps) => {
    if (dryRun) return steps.map(({ action }) => action);
    if (!recorded && steps.some(changesFile)) await recordRewind(folderId, principal, (recorded = record));
    return rewindFiles(
      folderId,
      principal,
      steps.map(({ entry }) => entry.fileId),
      atMs,
    );
  });
  const isLast = batch.position === null;
  if (recorded && isLast && !dryRun) await recordRewind(folderId, principal, { ...record, isFinished: true });
  // Whoever repeats a finished rewind may never have had its answer.
  const repeats = earlier && cursor === undefined && isLast && !batch.changes.some(changesFile);
  const undone = repeats ? earlier : record;
  return reportOf(batch, undone.undoAtMs, undone === earlier);
}
