import type { ChangeAction } from '../../contract/enums.ts';
import type { Timeline } from '../../model/files.ts';
import type { Place } from '../../model/folders.ts';
import type { Change, Presence, Span, Stay, Turn } from '../../model/history.ts';
import { newTimedId } from '../secrets/ids.ts';
import { type Held, openSpanOf, UNKNOWN_VERSION } from './presence.ts';
/** Beside those of its contenders, the head keeps this many turns. Forgetting one can only close a link. */
const KEPT_TURNS = 8;

/** One thing that happens to a file in a folder. It makes one row of the log. */
export interface FileEvent {
  readonly action: ChangeAction;
  readonly atMs: number;
  readonly by: string | null;
  readonly place: Place;
  /** Where it stood before, if that is another path. */
  readonly fromPath?: string;
  /** What stands at the place afterwards, if anything does. */
  readonly held?: Held;
}

/** The rows that some events come to, and where they leave their file. */
export interface Recording {
  readonly presence: Presence;
  readonly rows: readonly (Change | Span)[];
}

function staysAfter({ stays }: Presence, { place: { folderId }, held }: FileEvent, atMs: number): Stay[] {
  const stay = stays.find((each) => each.folderId === folderId);
  const others = stays.filter((each) => each !== stay);
  if (!stay)
    return [...others, { folderId, fromMs: atMs, sinceMs: atMs, untilMs: held ? null : atMs, made: [1, 0] }];
  if (!held) return [...others, { ...stay, untilMs: stay.untilMs ?? atMs }];
  return [...others, { ...stay, sinceMs: stay.untilMs === null ? stay.sinceMs : atMs, untilMs: null }];
}

function turnsAfter(presence: Presence, atMs: number): readonly Turn[] {
  const { turns } = presence;
  const open = openSpanOf(presence);
  if (!open) return turns;
  const [number, fromMs = 0, untilMs] = turns.at(-1) ?? [];
  const goesOn = number === open.versionNumber && untilMs === open.fromMs;
  return goesOn
    ? turns.with(-1, [number, fromMs, atMs])
    : [...turns, [open.versionNumber, open.fromMs, atMs]];
}

/**
 * A span has the event's own time. Its row is dated `loggedAtMs`, which for an expiry is later, since whoever
 * follows the log would miss a row that appears in its past.
 */
export function withEvent(
  { presence, rows }: Recording,
  fileId: string,
  event: FileEvent,
  loggedAtMs: number,
): Recording {
  const { action, by, place, fromPath, held } = event;
  const { folderId, path } = place;
  const { span: last } = presence;
  // No span is empty, and none overlaps the one before, whatever the clocks say.
  const atMs = Math.max(event.atMs, last ? (last.untilMs ?? last.fromMs + 1) : 0);
  const changeId = newTimedId(Math.max(loggedAtMs, atMs));
  const { versionNumber, size } = held ?? last ?? UNKNOWN_VERSION;
  const leaves = action === 'moved' && !held;
  const paths = leaves ? { path: null, fromPath: path } : { path, fromPath: fromPath ?? null };

  const ended = last && {
    ...last,
    untilMs: last.untilMs ?? atMs,
    changeIds: held ? last.changeIds : [...last.changeIds, changeId],
  };
  const begun = held && { versionNumber, size, fromMs: atMs, untilMs: null, changeIds: [changeId] };
  const added: (Change | Span)[] = [
    { kind: 'change', folderId, changeId, action, fileId, ...paths, versionNumber, size, by },
  ];
  if (ended && (last.untilMs === null || !held))
    added.push({ kind: 'span', folderId, path: fromPath ?? path, fileId, ...ended });
  if (begun) added.push({ kind: 'span', ...place, fileId, ...begun });
  return {
    rows: [...rows, ...added],
    presence: {
      ...presence,
      span: leaves ? null : (begun ?? ended),
      stays: staysAfter(presence, event, atMs),
      turns: leaves ? [] : turnsAfter(presence, atMs),
    },
  };
}

export function withFewTurns(presence: Presence, { contenders }: Timeline): Presence {
  const mayReturn = ([number]: Turn): boolean =>
    contenders.some(({ versionNumber }) => versionNumber === number);
  const older = presence.turns.slice(0, -KEPT_TURNS).filter(mayReturn).slice(0, KEPT_TURNS);
  return { ...presence, turns: [...older, ...presence.turns.slice(-KEPT_TURNS)] };
}
