import type { FileSummary } from '../../model/files.ts';
import type { Place } from '../../model/folders.ts';
import type { Span } from '../../model/history.ts';
import { covers, stayIn } from '../../rules/history/presence.ts';
import type { Stored } from '../../store/items.ts';
import { idOf, keys, PATH_END, type Range, ranges, spanPosition } from '../../store/keys.ts';
import { query, queryAll, querySlice, type Slice } from '../../store/read.ts';
/**
 * The first span from a time back is the one that covers it, if any does. A few more are read, since a change
 * that was slow to commit is dated before those that overtook it.
 */
const SPANS_LOOKED_AT = 4;

/** After a query that one much-changed path has filled, the next is likely to be filled too. */
const SMALL_READ = 20;

/** Sorts after each span of a path, and before the next path. */
const PAST_ITS_SPANS = `${PATH_END}~`;

const nameIn = (position: string): string => position.slice(0, position.indexOf(PATH_END));

export interface SpansAt {
  /** A position is a path less the range's prefix, or a gap's file. */
  readonly rows: { readonly span: Span; readonly position: string }[];
  readonly next: string | undefined;
}

/** Gives what reads the next spans in a range that cover a time. It skips the rest of a path that has many. */
export function spanReader(
  range: Range<Span>,
  atMs: number,
): (after: string | undefined, limit: number) => Promise<SpansAt> {
  let isCrowded = false;
  return async (after, limit) => {
    const slice = await querySlice(range, {
      after: after === undefined ? undefined : after + PAST_ITS_SPANS,
      limit: isCrowded ? Math.min(limit, SMALL_READ) : limit,
    });
    const found = new Map<string, Span>();
    const take = ({ entity, position }: Slice<Span>['rows'][number]): void => {
      if (covers(entity, atMs) && !found.has(nameIn(position))) found.set(nameIn(position), entity);
    };
    slice.rows.forEach(take);
    const next = slice.next === undefined ? undefined : nameIn(slice.next);
    if (next !== undefined && !found.has(next)) {
      const { rows } = await querySlice(range, { after: beforeSpansAt(next, atMs), limit: SPANS_LOOKED_AT });
      rows.filter(({ position }) => nameIn(position) === next).forEach(take);
    }
    isCrowded = slice.rows.every(({ position }) => nameIn(position) === next);
    return { rows: Array.from(found, ([position, span]) => ({ span, position })), next };
  };
}

/** A gap's key ends with its time, so the start must lie a moment further on. */
const beforeSpansAt = (name: string, atMs: number): string => spanPosition(name, atMs + 1);

/** Each place that may have spans of a file. */
async function placesOf({ fileId, place, presence }: FileSummary): Promise<Place[]> {
  const former = presence.movedAtMs === null ? [] : await queryAll(ranges.formerPlaces(fileId));
  const places = [...former, ...(place ? [place] : [])];
  return [...new Map(places.map((each) => [idOf(keys.entry(each)), each])).values()];
}

/** A file's spans in every folder, in no order. */
export async function* spansOf(file: FileSummary): AsyncGenerator<Stored<Span>> {
  for (const { folderId, path } of await placesOf(file))
    for await (const span of query(ranges.spans(folderId, path + PATH_END)))
      if (span.fileId === file.fileId) yield span;
}

/** Whether a file stood in a folder at a time, under any path. Its head alone can tell, unless it has since been away. */
export async function stoodIn(file: FileSummary, folderId: string, atMs: number): Promise<boolean> {
  const stay = stayIn(file.presence, folderId);
  if (!stay || !covers(stay, atMs)) return false;
  if (stay.sinceMs <= atMs) return true;
  for (const { path } of (await placesOf(file)).filter((place) => place.folderId === folderId)) {
    const { rows } = await querySlice(ranges.spans(folderId, path), {
      after: beforeSpansAt('', atMs),
      limit: SPANS_LOOKED_AT,
    });
    if (rows.some(({ entity }) => entity.fileId === file.fileId && covers(entity, atMs))) return true;
  }
  return false;
}
