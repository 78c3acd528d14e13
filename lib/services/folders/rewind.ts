import type { RewindAction } from '../../contract/enums.ts';
import type { RewindRequest } from '../../contract/folders/requests.ts';
import type { RewindReport } from '../../contract/folders/responses.ts';
import { LIFETIMES_MS } from '../../contract/limits.ts';
import type { Folder } from '../../model/folders.ts';
import type { History, Snapshot } from '../../model/history.ts';
import type { User } from '../../model/principals.ts';
import { isoTime, parseInstant } from '../../rules/expiry.ts';
import { decodeCursor, encodeCursor } from '../../rules/paging.ts';
import { isInUse } from '../../rules/timeline.ts';
import { ranges } from '../../store/keys.ts';
import { querySlice } from '../../store/read.ts';
import { UnitOfWork } from '../../store/unitOfWork.ts';
import { openFolder } from '../files/head.ts';
import { countGaps, describeGaps, pastFiles } from '../history/past.ts';
import { beginRewind, findSnapshot, updateSnapshot } from '../history/snapshots.ts';
import { spanReader } from '../history/spans.ts';
import { upgradedHistory } from '../history/state.ts';
import { bringAllBack, type Done, trashAll } from './rewindFiles.ts';
import { belongs, planStep, type Rewinding } from './rewindPlan.ts';

// A rewind has three passes. The first trashes the files that were not there, since one may stand where another
// comes back. The second brings back each that was. The third counts those that are erased. A cursor is the
// pass, and the last position that it reached.

const CURSOR = /^[123][^\0]*$/;

const ROWS_PER_QUERY = 500;

/** A batch ends after this many queries or changes, or at the deadline. */
const MAX_QUERIES = 20;
const MAX_CHANGES = 1000;

/** Files are changed this many at a time, between looks at the deadline. */
const FILES_PER_ROUND = 100;

/** Some files of one pass that need something. */
interface Round {
  /** Of the last of them. */
  readonly position: string;
  readonly planned: readonly Done[];
  readonly run: () => Promise<Done[]>;
}

/** What one query of a pass has found. */
interface Found {
  readonly rounds: readonly Round[];
  readonly erased: number;
  readonly next: string | undefined;
}

type Pass = (after: string | undefined) => Promise<Found>;

function inRounds<Item extends { position: string }>(
  items: readonly Item[],
  plan: (item: Item) => Done,
  run: (items: Item[]) => Promise<Done[]>,
): Round[] {
  return Array.from({ length: Math.ceil(items.length / FILES_PER_ROUND) }, (_, index) => {
    const some = items.slice(index * FILES_PER_ROUND, (index + 1) * FILES_PER_ROUND);
    return { position: some.at(-1)?.position ?? '', planned: some.map(plan), run: () => run(some) };
  });
}

function passesOf(rewinding: Rewinding, folder: Folder): Pass[] {
  const { folderId, atMs } = rewinding;
  const readSpans = spanReader(ranges.spans(folderId), atMs);

  async function newerFiles(after: string | undefined): Promise<Found> {
    const { rows, next } = await querySlice(ranges.entries(folderId), { after, limit: ROWS_PER_QUERY });
    const judged = rows.map(async (row) =>
      isInUse(row.entity, Date.now()) && !(await belongs(row.entity, rewinding)) ? [row] : [],
    );
    const rounds = inRounds(
      (await Promise.all(judged)).flat(),
      ({ entity }) => ({ id: entity.fileId, path: entity.place.path, actions: ['trashed'] }),
      (some) =>
        trashAll(
          rewinding,
          some.map(({ entity }) => entity),
        ),
    );
    return { rounds, erased: 0, next };
  }

  async function filesFromThen(after: string | undefined): Promise<Found> {
    const { rows, next } = await readSpans(after, ROWS_PER_QUERY);
    const files = await pastFiles(rows, folder, atMs);
    const reads = new UnitOfWork();
    const steps = files
      .filter((past) => past.state !== 'erased')
      .map(async (wanted) => ({
        ...(await planStep(reads, rewinding, wanted, wanted.file)),
        wanted,
        position: wanted.position,
      }));
    const rounds = inRounds(
      (await Promise.all(steps)).filter(({ actions }) => actions.length > 0),
      ({ file, wanted, actions }) => ({
        id: file?.fileId ?? wanted.fileId,
        path: wanted.place.path,
        actions,
      }),
      (some) => bringAllBack(rewinding, some),
    );
    return { rounds, erased: files.filter(({ state }) => state === 'erased').length, next };
  }

  async function gaps(after: string | undefined): Promise<Found> {
    const { erased, next } = await countGaps(folderId, atMs, { after });
    return { rounds: [], erased, next };
  }

  return [newerFiles, filesFromThen, gaps];
}

/** What one call did, and where it stopped. */
interface Batch {
  readonly changes: RewindReport['changes'];
  readonly erased: number;
  readonly position: string | null;
}

async function runBatch(
  passes: readonly Pass[],
  start: string,
  deadlineMs: number,
  take: (round: Round) => Promise<readonly Done[]>,
): Promise<Batch> {
  const changes: Batch['changes'] = [];
  const mustStop = (): boolean => changes.length >= MAX_CHANGES || Date.now() >= deadlineMs;
  let erased = 0;
  let pass = Number(start.charAt(0));
  let after = start.slice(1);
  for (let queries = 1; ; queries++) {
    const found = await passes[pass - 1]?.(after || undefined);
    if (!found) return { changes, erased, position: null };
    // If the deadline cuts in, some of these are counted again. None is missed.
    erased += found.erased;
    for (const round of found.rounds) {
      for (const { actions, ...file } of await take(round))
        changes.push(...actions.map((action) => ({ ...file, action })));
      if (Date.now() >= deadlineMs && round !== found.rounds.at(-1))
        return { changes, erased, position: `${pass}${round.position}` };
    }
    if (found.next === undefined) pass++;
    after = found.next ?? '';
    if (pass <= passes.length && (queries >= MAX_QUERIES || mustStop()))
      return { changes, erased, position: `${pass}${after}` };
  }
}

const changesFile = (action: RewindAction): boolean => action !== 'unrecoverable';

/** For a day, a rewind to the same time goes on with the last one, or repeats it. */
async function findEarlier({ folderId, lastRewindId }: History, atMs: number): Promise<Snapshot | undefined> {
  const last = await findSnapshot(folderId, lastRewindId);
  return last?.rewoundToMs === atMs && Date.now() < last.startedAtMs + LIFETIMES_MS.openSnapshot
    ? last
    : undefined;
}

export async function rewind(
  folderId: string,
  principal: User,
  { at, dryRun = false, cursor, machine }: RewindRequest,
  deadlineMs: number,
): Promise<RewindReport> {
  const atMs = parseInstant('at', at);
  const start = cursor === undefined ? '1' : decodeCursor(cursor, CURSOR);
  const { folder, nowMs } = await openFolder(folderId, principal, 'manage');
  const history = await upgradedHistory(folderId, deadlineMs);
  const earlier = await findEarlier(history, atMs);
  let snapshot = earlier?.atMs === null ? earlier : undefined;
  const startedAtMs = nowMs - 1;

  async function take({ planned, run }: Round): Promise<readonly Done[]> {
    if (dryRun || !planned.some(({ actions }) => actions.some(changesFile))) return planned;
    snapshot ??= await beginRewind(folderId, principal, { atMs, startedAtMs, machine });
    return run();
  }
  const passes = atMs < nowMs ? passesOf({ folderId, owner: principal, atMs }, folder) : [];
  const { changes, erased, position } = history.upgrade
    ? { changes: [], erased: 0, position: start }
    : await runBatch(passes, start, deadlineMs, take);
  if (snapshot && position === null && !dryRun) await updateSnapshot(snapshot, principal, { finish: true });

  // Whoever repeats a finished rewind may never have had its answer.
  const repeats =
    cursor === undefined && position === null && !changes.some(({ action }) => changesFile(action));
  const undone = snapshot ?? (repeats ? earlier : undefined);
  const count = (wanted: RewindAction): number => changes.filter(({ action }) => action === wanted).length;
  return {
    reverted: count('reverted'),
    restored: count('restored'),
    moved: count('moved'),
    trashed: count('trashed'),
    unrecoverable: count('unrecoverable'),
    ...(await describeGaps(folder, atMs, { erased, unrecoverable: count('unrecoverable') })),
    changes,
    undoAt: isoTime(undone?.startedAtMs ?? startedAtMs),
    resumed: undone !== undefined && undone === earlier,
    nextCursor: position === null ? null : encodeCursor(position),
  };
}
