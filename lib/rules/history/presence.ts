import { MINUTE_MS } from '../../contract/limits.ts';
import type { FileSummary, Version } from '../../model/files.ts';
import type { Interval, Presence, Sizes, Span, Stay } from '../../model/history.ts';
import { hasExpired, outlasts } from '../expiry.ts';
import { fileEndsAt } from '../timeline.ts';
// An expiry is no write. Until the next write records it, what it did is worked out from the file's timeline.

export const NO_PRESENCE: Presence = { span: null, stays: [], turns: [], enteredAtMs: 0, movedAtMs: null };

/** A version, as far as history tells of it. */
export type Held = Pick<Span, 'versionNumber' | 'size'>;

/** Stands for the latest version once all that the head keeps have expired. */
export const UNKNOWN_VERSION: Held = { versionNumber: 0, size: null };

export const covers = ({ fromMs, untilMs }: Interval, atMs: number): boolean =>
  fromMs <= atMs && !hasExpired(untilMs, atMs);

export const openSpanOf = ({ span }: Presence): Presence['span'] => (span?.untilMs === null ? span : null);

export const stayIn = ({ stays }: Presence, folderId: string): Stay | undefined =>
  stays.find((stay) => stay.folderId === folderId);

export interface Expiry {
  readonly atMs: number;
  /** What stands from then on, unless the file has ended. */
  readonly next?: Held;
}

/** The expiries up to a time that change what stands in the file's folder, and that no write has recorded. */
export function unrecordedExpiries(file: FileSummary, untilMs: number): Expiry[] {
  const span = openSpanOf(file.presence);
  if (!span) return [];
  const { contenders } = file.timeline;
  const endsAtMs = fileEndsAt(file);
  const expiries = contenders.flatMap(({ versionNumber, expiresAtMs }: Version, turn): Expiry[] =>
    versionNumber <= span.versionNumber && expiresAtMs !== null && outlasts(endsAtMs, expiresAtMs)
      ? [{ atMs: expiresAtMs, next: contenders[turn + 1] ?? UNKNOWN_VERSION }]
      : [],
  );
  return [...expiries, ...(endsAtMs === null ? [] : [{ atMs: endsAtMs }])].filter(
    ({ atMs }) => atMs <= untilMs,
  );
}

/** The version that stood in the file's folder at a time, as far as its head remembers. */
export function versionNumberAt(file: FileSummary, atMs: number): number | undefined {
  const { span, turns } = file.presence;
  if (!span || !covers(span, atMs))
    return turns.find(([, fromMs, untilMs]) => covers({ fromMs, untilMs }, atMs))?.[0];
  const expiry = unrecordedExpiries(file, atMs).at(-1);
  return (expiry ? expiry.next : span)?.versionNumber;
}

export const NO_SIZES: Sizes = { files: 0, bytes: 0, historyBytes: 0, trashBytes: 0 };

/** What a file adds to its folder's totals. */
export function sizesOf({ presence, trash, versionBytes }: FileSummary): Sizes {
  if (trash) return { ...NO_SIZES, trashBytes: versionBytes };
  const span = openSpanOf(presence);
  const bytes = span?.size ?? 0;
  return { ...NO_SIZES, files: span ? 1 : 0, bytes, historyBytes: versionBytes - bytes };
}

/** Each folder that a file has stood in. */
export const foldersOf = ({ presence }: FileSummary): string[] =>
  presence.stays.map(({ folderId }) => folderId);

/** Until a move's transaction has surely been applied, a query may miss the place that the file has left. */
export const hasJustMoved = ({ presence }: FileSummary, nowMs: number): boolean =>
  nowMs < (presence.movedAtMs ?? 0) + MINUTE_MS;
