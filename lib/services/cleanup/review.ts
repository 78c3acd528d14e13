import { isDeepStrictEqual } from 'node:util';
import { ApiError } from '../../contract/errors.ts';
import { DAY_MS } from '../../contract/limits.ts';
import type { Folder } from '../../model/folders.ts';
import type { History, Review, Snapshot, Span } from '../../model/history.ts';
import { hasExpired, sooner } from '../../rules/expiry.ts';
import { isThinnedOut, type KeepPolicy, thinnableAt } from '../../rules/history/keep.ts';
import { newReview } from '../../rules/history/snapshots.ts';
import type { Stored } from '../../store/items.ts';
import { keys, type Range, ranges } from '../../store/keys.ts';
import { get, querySlice, type Slice } from '../../store/read.ts';
import { transactAll } from '../../store/transact.ts';
import { erase } from '../../store/write.ts';
import { type Freed, NOTHING_FREED } from '../content/release.ts';
import { changeHistory, upgradedHistory } from '../history/state.ts';
import { purgeFile } from './purgeFile.ts';
import { thinSpans } from './thinning.ts';
// Prune's walk over a folder with `keep`. It is due again when the next span can go, so a folder that does not
// change costs one walk in each `keep.days`.

const ROWS_PER_STEP = 500;

/** A large folder is walked less often: it rests this long for each row that was read, and a day at most. */
const REST_PER_ROW_MS = 2000;

const STAGES: readonly Review['stage'][] = ['trash', 'spans', 'gaps', 'snapshots'];

interface Walk {
  readonly folder: Stored<Folder>;
  readonly history: History;
  readonly policy: KeepPolicy | undefined;
  readonly after: string | undefined;
  readonly nowMs: number;
}

interface Walked extends Pick<Slice<unknown>, 'rows' | 'next'> {
  readonly freed?: Freed;
  /** When each row that was spared can go. */
  readonly times?: readonly (number | null)[];
}

/** Judges again each file that is held in the trash, since less may be kept now. */
async function* walkTrash({ folder, after }: Walk): AsyncGenerator<Freed, Walked> {
  const slice = await querySlice(ranges.entries(folder.folderId), { after, limit: ROWS_PER_STEP });
  for (const { entity } of slice.rows)
    if (entity.trash?.heldUntilMs !== undefined) yield* purgeFile(entity.fileId);
  return slice;
}

async function walkSpans({ folder, policy, after, nowMs }: Walk, range: Range<Span>): Promise<Walked> {
  if (!policy) return { rows: [], next: undefined };
  const slice = await querySlice(range, { after, limit: ROWS_PER_STEP });
  const { freed, left } = await thinSpans(
    folder,
    slice.rows.map(({ entity }) => entity),
    policy,
    nowMs,
  );
  return { ...slice, freed, times: left.map((span) => thinnableAt(span, policy)) };
}

/** A snapshot goes once its time is thinned out. One with a name never is, and the last one stays to be confirmed. */
async function walkSnapshots({ folder, history, policy, after, nowMs }: Walk): Promise<Walked> {
  if (!policy) return { rows: [], next: undefined };
  const slice = await querySlice(ranges.snapshots(folder.folderId), { after, limit: ROWS_PER_STEP });
  const isOld = ({ snapshotId, atMs, startedAtMs }: Snapshot): boolean =>
    snapshotId !== history.lastSnapshot?.snapshotId &&
    (atMs === null
      ? startedAtMs + policy.keep.days * DAY_MS < nowMs
      : isThinnedOut(folder, history.thinned, atMs));
  const old = slice.rows
    .map(({ entity }) => entity)
    .filter((snapshot) => snapshot.name === null && isOld(snapshot));
  // Neither can be named or finished any more, so there is no change to lose to.
  await transactAll({
    changes: old,
    decide: (work, { folderId, snapshotId }) => work.add(erase(keys.snapshot(folderId, snapshotId))),
  });
  return slice;
}

function reviewAfter(
  review: Review,
  { rows, next, times = [] }: Walked,
  { policy, nowMs }: Walk,
): Review | null {
  const rowsRead = review.rowsRead + rows.length;
  const nextAtMs = times.filter((atMs) => !hasExpired(atMs, nowMs)).reduce(sooner, review.nextAtMs);
  const stage = next === undefined ? STAGES[STAGES.indexOf(review.stage) + 1] : review.stage;
  if (stage) return { ...review, stage, after: next ?? null, rowsRead, nextAtMs };
  if (!policy) return null;
  // A span that has ended after the walk cannot go before the days have passed.
  const soonestMs = Math.min(nextAtMs ?? Infinity, nowMs + policy.keep.days * DAY_MS);
  return newReview('spans', Math.max(soonestMs, nowMs + Math.min(rowsRead * REST_PER_ROW_MS, DAY_MS)));
}

async function* walk(folderId: string, deadlineMs: number): AsyncGenerator<Freed> {
  for (;;) {
    const folder = await get(keys.folder(folderId));
    if (!folder || folder.discarded) return;
    const history = await upgradedHistory(folderId, deadlineMs);
    const { review, upgrade } = history;
    const nowMs = Date.now();
    if (upgrade) yield NOTHING_FREED;
    if (upgrade || !review || nowMs < review.dueAtMs) return;

    const policy = folder.keep ? { ...history, keep: folder.keep } : undefined;
    const step = { folder, history, policy, after: review.after ?? undefined, nowMs };
    const { stage } = review;
    const walked =
      stage === 'trash'
        ? yield* walkTrash(step)
        : await (stage === 'snapshots' ? walkSnapshots(step) : walkSpans(step, ranges[stage](folderId)));
    // A change of `keep` meanwhile has started another walk.
    await changeHistory(folderId, (current) =>
      isDeepStrictEqual(current.review, review)
        ? { ...current, review: reviewAfter(review, walked, step) }
        : current,
    );
    yield walked.freed ?? NOTHING_FREED;
  }
}

/** Finishes a folder's upgrade, and walks its history if that is due. It yields after each step. */
export async function* reviewHistory(folderId: string, deadlineMs: number): AsyncGenerator<Freed> {
  try {
    yield* walk(folderId, deadlineMs);
  } catch (error) {
    // The folder has been deleted meanwhile.
    if (!(error instanceof ApiError) || error.code !== 'NOT_FOUND') throw error;
  }
}
