import { isDeepStrictEqual } from 'node:util';
import type { ChangeAction } from '../../contract/enums.ts';
import type { FileHead } from '../../model/files.ts';
import type { Place } from '../../model/folders.ts';
import type { Change, ChangeCounts, FormerPlace, Presence, Sizes, Span, Stay } from '../../model/history.ts';
import { isInUse, isLive, liveContender } from '../timeline.ts';
import { NO_PRESENCE, openSpanOf, sizesOf, UNKNOWN_VERSION, unrecordedExpiries } from './presence.ts';
import { type FileEvent, type Recording, withEvent, withFewTurns } from './recording.ts';
// What a write of a file's head means for the history of the folders that it is in, enters or leaves.

/** Who is behind a write, and what the two heads alone do not tell. */
export interface Cause {
  readonly by?: string;
  /** The time of a new version, which is in the folder from the time that it shows as its own. */
  readonly atMs?: number;
  /** A version was deleted, and did not expire. */
  readonly isDeletion?: boolean;
  /** A new version that comes with a file from the trash is its old content, and no upload. */
  readonly isRestore?: boolean;
  /** The file goes with its whole folder, and so with that folder's history. */
  readonly isWithFolder?: boolean;
  /** A rewind moves the file out of another's way, on its own way back. A snapshot counts that as no move. */
  readonly isAside?: boolean;
}

type Happening = Omit<FileEvent, 'atMs' | 'by'>;

/** What the write itself does, once the expiries before it are recorded. */
function happenings(
  from: Place | null,
  presence: Presence,
  next: FileHead,
  cause: Cause,
  isNew: boolean,
  nowMs: number,
): Happening[] {
  const { place } = next;
  const stood = openSpanOf(presence);
  const held = isInUse(next, nowMs) ? (liveContender(next.timeline, nowMs) ?? UNKNOWN_VERSION) : undefined;
  if (!from || from.folderId !== place?.folderId) {
    return [
      ...(from && stood ? [{ action: 'moved', place: from } as const] : []),
      ...(place && held ? [{ action: 'added', place, held } as const] : []),
    ];
  }
  const fromPath = from.path === place.path ? undefined : from.path;
  if (!held) {
    if (next.isErased) return [{ action: 'deleted', place }];
    return stood ? [{ action: next.trash ? 'trashed' : 'expired', place }] : [];
  }
  if (!stood) return [{ action: isNew && !cause.isRestore ? 'added' : 'restored', place, fromPath, held }];
  if (fromPath !== undefined) return [{ action: 'moved', place, fromPath, held }];
  if (held.versionNumber === stood.versionNumber) return [];
  const changed = { action: 'changed', place, held } as const;
  if (held.versionNumber > stood.versionNumber) return [changed];
  return [{ action: cause.isDeletion ? 'deleted' : 'expired', place }, changed];
}

function withExpiries(old: FileHead, nowMs: number): Recording {
  const { place, fileId, presence } = old;
  const events = unrecordedExpiries(old, nowMs).flatMap(({ atMs, next }): FileEvent[] => {
    if (!place) return [];
    const expired = { action: 'expired', atMs, by: null, place } as const;
    return next ? [expired, { ...expired, action: 'changed', held: next }] : [expired];
  });
  return events.reduce((recording: Recording, event) => withEvent(recording, fileId, event, nowMs), {
    presence,
    rows: [],
  });
}

/** Notes which versions were made in the folder, and since when its link could give the file. */
function withArrival(presence: Presence, old: FileHead | undefined, next: FileHead): Presence {
  const { lastVersionNumber: before = 0 } = old ?? {};
  const folderId = next.place?.folderId;
  const enters = folderId !== old?.place?.folderId;
  const beginsAnew = Boolean(old?.trash) && next.lastVersionNumber > before;
  const stays = presence.stays.map((stay): Stay =>
    stay.folderId === folderId
      ? { ...stay, made: [enters ? before + 1 : stay.made[0], next.lastVersionNumber] }
      : stay,
  );
  const enteredAtMs = enters || beginsAnew ? (presence.span?.fromMs ?? 0) : presence.enteredAtMs;
  return { ...presence, stays, enteredAtMs };
}

/** Something to add to a folder's totals. */
export interface Amounts {
  readonly folderId: string;
  readonly amounts: Partial<Sizes & ChangeCounts>;
}

const COUNTED_AS: Partial<Record<ChangeAction, keyof ChangeCounts>> = {
  added: 'added',
  restored: 'added',
  changed: 'changed',
  moved: 'moved',
  trashed: 'trashed',
};

function countOf({ folderId, action }: Change, { isAside }: Cause): Amounts {
  const name = isAside ? undefined : COUNTED_AS[action];
  return { folderId, amounts: { changes: 1, ...(name && { [name]: 1 }) } };
}

export function sizeAmounts(file: FileHead | undefined, sign: 1 | -1): Amounts[] {
  if (!file?.place || file.discarded) return [];
  const signed = Object.entries<number>({ ...sizesOf(file) }).map(
    ([name, amount]) => [name, sign * amount] as const,
  );
  return [{ folderId: file.place.folderId, amounts: Object.fromEntries(signed) }];
}

export interface Recorded {
  /** The head to write. */
  readonly file: FileHead;
  readonly rows: readonly (Change | Span | FormerPlace)[];
  readonly totals: readonly Amounts[];
}

export function recordChange(
  old: FileHead | undefined,
  wanted: FileHead,
  cause: Cause,
  nowMs: number,
): Recorded {
  const next =
    old && wanted.discarded && !old.discarded ? { ...wanted, isErased: isLive(old, nowMs) } : wanted;
  if (old?.discarded || cause.isWithFolder || !(old?.place ?? next.place))
    return { file: next, rows: [], totals: [] };
  const { fileId } = next;
  const from = old?.place ?? null;
  const isNew = next.lastVersionNumber > (old?.lastVersionNumber ?? 0);

  let recording: Recording = old ? withExpiries(old, nowMs) : { presence: NO_PRESENCE, rows: [] };
  for (const happening of happenings(from, recording.presence, next, cause, isNew, nowMs))
    recording = withEvent(recording, fileId, { ...happening, atMs: nowMs, by: cause.by ?? null }, nowMs);

  const hasLeft = from !== null && !isDeepStrictEqual(from, next.place);
  const presence = withFewTurns(withArrival(recording.presence, old, next), next.timeline);
  const file = { ...next, presence: hasLeft ? { ...presence, movedAtMs: nowMs } : presence };
  // What leaves the trash for good had left the folder before, so no snapshot sees a change.
  const counted = old?.trash && next.trash ? [] : recording.rows.filter((row) => row.kind === 'change');
  return {
    file,
    rows: [...recording.rows, ...(hasLeft ? [{ kind: 'formerPlace', fileId, ...from } as const] : [])],
    totals: [...sizeAmounts(old, -1), ...sizeAmounts(file, 1), ...counted.map((row) => countOf(row, cause))],
  };
}
