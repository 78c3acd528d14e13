import { ApiError, notFound } from '../../contract/errors.ts';
import type { NewSnapshotRequest, SnapshotChanges, SnapshotsQuery } from '../../contract/history/requests.ts';
import type { ChangeCounts, History, Snapshot, Totals } from '../../model/history.ts';
import type { User } from '../../model/principals.ts';
import { parseInstant } from '../../rules/expiry.ts';
import { isThinnedOut } from '../../rules/history/keep.ts';
import { countsOf, isInterrupted, withSnapshot } from '../../rules/history/snapshots.ts';
import { encodeCursor, type Page } from '../../rules/paging.ts';
import { newTimedId, TIMED_ID, timePosition } from '../../rules/secrets/ids.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { get, getMany } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { erase, overwrite, replace, stillAbsent, stillUnchanged, type Write } from '../../store/write.ts';
import { type OpenedFolder, openFolder } from '../files/head.ts';
import { historyOrBlank } from './state.ts';
export interface Taken {
  readonly snapshot: Snapshot;
  /** Otherwise nothing had changed, and the last one stands for it. */
  readonly isNew: boolean;
}

interface State {
  readonly opened: OpenedFolder;
  readonly stored: Stored<History> | undefined;
  readonly history: History;
  readonly counts: ChangeCounts;
  /** That the counts still stand, which a read alone cannot tell. */
  readonly stillCounted: Write;
  /** Read after the counts, so that it comes after each change among them. */
  readonly nowMs: number;
}

async function readState(work: UnitOfWork, folderId: string, principal: User): Promise<State> {
  const opened = await openFolder(folderId, principal, 'write', work);
  const found = await getMany<History | Totals>([keys.history(folderId), keys.totals(folderId)], work);
  const stored = found.find((item) => item.kind === 'history');
  const totals = found.find((item) => item.kind === 'totals');
  return {
    opened,
    stored,
    history: historyOrBlank(stored, folderId),
    counts: countsOf(totals),
    stillCounted: totals ? stillUnchanged(totals) : stillAbsent(keys.totals(folderId)),
    nowMs: Date.now(),
  };
}

/** The history's write guards the snapshot's. */
function save(
  work: UnitOfWork,
  { opened, stored, history, nowMs }: State,
  old: Snapshot | undefined,
  next: Snapshot,
): Snapshot {
  work.add(
    stillUnchanged(opened.folder),
    overwrite(next),
    replace(stored, withSnapshot(history, old, next, nowMs)),
  );
  return next;
}

/** Moves the last snapshot's `confirmedAt`, if it can stand for a nameless one that is taken now. */
function confirmLast(work: UnitOfWork, state: State, { name, rewoundToMs }: Snapshot): Snapshot | undefined {
  const { lastSnapshot: last } = state.history;
  if (name !== null || rewoundToMs !== null || last?.after.changes !== state.counts.changes) return undefined;
  return save(work, state, last, { ...last, confirmedAtMs: state.nowMs });
}

function begun(
  { opened, counts }: State,
  by: string,
  startedAtMs: number,
  { name = null, machine }: NewSnapshotRequest,
): Snapshot {
  return {
    kind: 'snapshot',
    folderId: opened.folder.folderId,
    snapshotId: newTimedId(startedAtMs),
    name,
    by,
    machine: machine ?? null,
    startedAtMs,
    atMs: null,
    confirmedAtMs: null,
    rewoundToMs: null,
    before: counts,
    after: counts,
  };
}

const finished = (snapshot: Snapshot, { counts, nowMs }: State): Snapshot => ({
  ...snapshot,
  atMs: nowMs,
  confirmedAtMs: nowMs,
  after: counts,
});

function assertWhole({ opened, history }: State, atMs: number): void {
  if (isThinnedOut(opened.folder, history.thinned, atMs))
    throw new ApiError('HISTORY_THINNED', 'That time has been thinned out, so a name can no longer keep it.');
}

function namingPast(state: State, by: string, request: NewSnapshotRequest, pastTime: string): Snapshot {
  const atMs = parseInstant('pastTime', pastTime);
  if (!request.name || request.begin)
    throw new ApiError('INVALID_FIELD', 'pastTime needs a name, and no begin.');
  if (atMs > state.nowMs || atMs < state.opened.folder.createdAtMs)
    throw new ApiError('INVALID_FIELD', "pastTime must lie between the folder's start and now.");
  assertWhole(state, atMs);
  return { ...begun(state, by, atMs, request), atMs };
}

export function createSnapshot(
  folderId: string,
  principal: User,
  request: NewSnapshotRequest,
): Promise<Taken> {
  return transact(async (work) => {
    const state = await readState(work, folderId, principal);
    const { begin, pastTime } = request;
    const by = principal.username;
    const open =
      pastTime === undefined
        ? begun(state, by, state.nowMs, request)
        : namingPast(state, by, request, pastTime);
    if (begin === true || pastTime !== undefined)
      return { snapshot: save(work, state, undefined, open), isNew: true };
    work.add(state.stillCounted);
    const last = confirmLast(work, state, open);
    const before = state.history.lastSnapshot?.after ?? countsOf(undefined);
    return {
      snapshot: last ?? save(work, state, undefined, finished({ ...open, before }, state)),
      isNew: !last,
    };
  });
}

export async function findSnapshot(
  folderId: string,
  snapshotId: string | null | undefined,
): Promise<Snapshot | undefined> {
  return snapshotId && TIMED_ID.test(snapshotId) ? get(keys.snapshot(folderId, snapshotId)) : undefined;
}

/** Opens the snapshot of a rewind to `atMs`, and notes it as the folder's last rewind. */
export function beginRewind(
  folderId: string,
  principal: User,
  {
    atMs,
    startedAtMs,
    machine,
  }: { readonly atMs: number; readonly startedAtMs: number; readonly machine?: string },
): Promise<Snapshot> {
  return transact(async (work) => {
    const state = await readState(work, folderId, principal);
    const snapshot = { ...begun(state, principal.username, startedAtMs, { machine }), rewoundToMs: atMs };
    const history = { ...state.history, lastRewindId: snapshot.snapshotId };
    return save(work, { ...state, history }, undefined, snapshot);
  });
}

function assertMayChange(old: Snapshot, { finish, name = old.name }: SnapshotChanges, state: State): void {
  const { opened, nowMs } = state;
  const renames = name !== old.name;
  if (renames && old.name !== null && opened.role !== 'OWNER')
    throw new ApiError(
      'FORBIDDEN',
      "Only the folder's owner can change or remove a snapshot's name, since it keeps that time.",
    );
  const names = renames && name !== null;
  if ((finish === true || names) && isInterrupted(old, nowMs))
    throw new ApiError(
      'SNAPSHOT_INTERRUPTED',
      'This snapshot was left open for a day, so it cannot be finished or named. Begin another.',
    );
  if (names && old.atMs !== null) assertWhole(state, old.atMs);
}

export function updateSnapshot(
  { folderId, snapshotId }: { readonly folderId: string; readonly snapshotId: string },
  principal: User,
  changes: SnapshotChanges,
): Promise<Snapshot> {
  return transact(async (work) => {
    const state = await readState(work, folderId, principal);
    const { history } = state;
    const isLast = history.lastSnapshot?.snapshotId === snapshotId;
    const isRepeat = history.droppedSnapshotId === snapshotId && changes.name === undefined;
    const old = isLast || isRepeat ? history.lastSnapshot : await findSnapshot(folderId, snapshotId);
    if (!old) throw notFound('snapshot');
    assertMayChange(old, changes, state);
    const { name = old.name } = changes;
    const next = { ...old, name };
    if (!changes.finish || old.atMs !== null) return name === old.name ? old : save(work, state, old, next);

    work.add(state.stillCounted);
    const { by, machine, rewoundToMs } = old;
    const lastPush = rewoundToMs === null ? { by, machine, atMs: state.nowMs } : history.lastPush;
    const dropped = withSnapshot(
      { ...history, lastPush, droppedSnapshotId: snapshotId },
      old,
      next,
      state.nowMs,
    );
    const last = confirmLast(work, { ...state, history: dropped }, next);
    if (last) work.add(erase(keys.snapshot(folderId, snapshotId)));
    return last ?? save(work, { ...state, history: { ...history, lastPush } }, old, finished(next, state));
  });
}

export async function listSnapshots(
  folderId: string,
  principal: User,
  { find, before, cursor, limit }: SnapshotsQuery,
): Promise<Page<Snapshot> & Pick<History, 'thinned'>> {
  await openFolder(folderId, principal, 'history');
  const { names, thinned } = historyOrBlank(await get(keys.history(folderId)), folderId);
  if (find !== undefined) {
    const named = names.find(({ name }) => name === find.trim().normalize('NFC'));
    const found = await findSnapshot(folderId, named?.snapshotId ?? find);
    return { rows: found ? [found] : [], nextCursor: null, thinned };
  }
  // No id with this time sorts before the one that is all zeros.
  const start =
    before === undefined
      ? undefined
      : encodeCursor(timePosition(parseInstant('before', before)).padEnd(16, '0'));
  const page = await readPage(ranges.snapshots(folderId), {
    cursor: cursor ?? start,
    limit,
    position: TIMED_ID,
    descending: true,
  });
  return { ...page, thinned };
}
