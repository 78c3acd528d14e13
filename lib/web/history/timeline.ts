import type { Change, Page, PageOptions, Snapshot } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { PAUSE_MS, shiftedBy } from '../common/times.ts';
import { api } from '../state/api.ts';

/** Of a longer burst, only this many changes are read and counted. */
const ROWS_PER_READ = 500;

/** Changes that no snapshot holds, with no pause between them. */
export interface Burst {
  readonly changes: readonly Change[];
  /** It has older changes than these. */
  readonly isCut: boolean;
}

/** A named burst has both `snapshot` and `burst`. A time that thinning has kept has neither. */
interface TimelineEntry {
  /** It holds the changes after this time. */
  readonly after: string;
  /** The time at its end. For a snapshot that is not finished, its start. */
  readonly at: string;
  readonly snapshot?: Snapshot;
  readonly burst?: Burst;
}

/** An entry, and which of its two ends can still be opened. */
export type TimelineRow = TimelineEntry & { readonly isWhole: boolean; readonly wasWholeBefore: boolean };

/** Gives what reads the burst that ends last between two times. One request often serves many. */
function burstReader(
  folderId: string,
  thinnedBefore: string | null,
  signal: AbortSignal | undefined,
): (floor: string, before: string | undefined) => Promise<TimelineEntry | undefined> {
  const after = thinnedBefore === null ? undefined : shiftedBy(thinnedBefore, -1);
  let rows: Change[] = [];
  let hasMore = true;

  async function read(before: string | undefined): Promise<void> {
    const query = { after, before, limit: ROWS_PER_READ, signal };
    rows = await listAll((cursor) => api.listChanges(folderId, { ...query, cursor }), ROWS_PER_READ);
    hasMore = rows.length === ROWS_PER_READ;
  }

  /** Takes the rows that follow each other, from `latest` back. */
  function takeRun(floor: string, latest: string): Change[] {
    const end = rows.findIndex(
      ({ at }, index) => at <= floor || at < shiftedBy(rows[index - 1]?.at ?? latest, -PAUSE_MS),
    );
    return rows.splice(0, end === -1 ? rows.length : end);
  }

  return async (floor, before) => {
    rows = rows.filter(({ at }) => before === undefined || at < before);
    if (rows.length === 0 && hasMore) await read(before);
    const at = rows[0]?.at;
    if (at === undefined || at <= floor) return undefined;

    let changes = takeRun(floor, at);
    // The end of the read may have cut a short burst in two.
    if (rows.length === 0 && hasMore && changes.length < ROWS_PER_READ) {
      await read(shiftedBy(at, 1));
      changes = takeRun(floor, at);
    }
    const isCut = rows.length === 0 && hasMore;
    let start = changes.at(-1)?.at ?? at;
    // All within a pause of a burst's change belongs to it, so its start is found in strides.
    while (rows.length === 0 && hasMore) {
      const stride = shiftedBy(start, -PAUSE_MS);
      start = stride > floor ? stride : shiftedBy(floor, 1);
      await read(start);
      start = takeRun(floor, start).at(-1)?.at ?? start;
    }
    return { after: shiftedBy(start, -1), at, burst: { changes, isCut } };
  };
}

const newestFirst = (a: TimelineEntry, b: TimelineEntry): number => Date.parse(b.after) - Date.parse(a.after);

/** The snapshots and kept times that start before a time: enough of them to fill a page. */
async function readMarks(
  folderId: string,
  query: { before: string | undefined; limit: number; signal: AbortSignal | undefined },
): Promise<{ marks: TimelineEntry[]; thinnedBefore: string | null; isWhole: (time: string) => boolean }> {
  const { before, limit } = query;
  const first = await api.listSnapshots(folderId, query);
  const { thinnedBefore, keptTimes } = first;
  const snapshots = await listAll(
    async (cursor) => (cursor === null ? first : api.listSnapshots(folderId, { ...query, cursor })),
    limit,
  );
  const isRecent = (time: string): boolean => thinnedBefore === null || time >= thinnedBefore;
  const kept = keptTimes.filter(
    (time) => !isRecent(time) && (!before || time < before) && !snapshots.some(({ at }) => at === time),
  );
  const marks = [
    ...snapshots.map((snapshot) => ({
      snapshot,
      after: snapshot.startedAt,
      at: snapshot.at ?? snapshot.startedAt,
    })),
    ...kept.map((at) => ({ after: at, at })),
  ].sort(newestFirst);
  return { marks, thinnedBefore, isWhole: (time) => isRecent(time) || keptTimes.includes(time) };
}

/** A page of a folder's history, newest first. A snapshot has its counts, so the changes within it are skipped. */
export async function readTimeline(
  folderId: string,
  { cursor, limit = 1, signal }: PageOptions,
): Promise<Page<TimelineRow>> {
  let [changesBefore, marksBefore] = cursor?.split(' ') ?? [];
  // One more than the page, to learn whether a next page exists.
  const query = { before: marksBefore, limit: limit + 1, signal };
  const { marks, thinnedBefore, isWhole } = await readMarks(folderId, query);
  const readBurst = burstReader(folderId, thinnedBefore, signal);
  const items: TimelineRow[] = [];
  for (;;) {
    // A long push may end after a shorter one that started later.
    const floor = marks.reduce((latest, { at }) => (at > latest ? at : latest), '');
    const entry = (await readBurst(floor, changesBefore)) ?? marks.shift();
    if (!entry) return { items, nextCursor: null };
    // A name that was given to a burst stands at its end.
    const name = entry.burst && items.at(-1)?.snapshot?.at === entry.at ? items.pop() : undefined;
    if (items.length === limit) return { items, nextCursor: [changesBefore, marksBefore].join(' ').trim() };
    items.push({ ...name, ...entry, isWhole: isWhole(entry.at), wasWholeBefore: isWhole(entry.after) });
    changesBefore = shiftedBy(entry.after, 1);
    if (!entry.burst) marksBefore = entry.after;
  }
}
