import type { Entity } from '../../model/entity.ts';
import type { Change, Span } from '../../model/history.ts';
import { hasJustMoved } from '../../rules/history/presence.ts';
import { directoriesAbove } from '../../rules/text/paths.ts';
import { type Key, keys, ranges } from '../../store/keys.ts';
import { get, getMany, queryAll } from '../../store/read.ts';
import { transact, transactAll } from '../../store/transact.ts';
import { erase, overwrite, remove, replace, stillAbsent, stillUnchanged } from '../../store/write.ts';
import { type Freed, NOTHING_FREED } from '../content/release.ts';
import { removeFile } from '../files/save.ts';
import { directoryHash } from '../history/past.ts';
import { spansOf } from '../history/spans.ts';
/** So many spans are scrubbed between looks at the deadline. */
const SPANS_PER_STEP = 100;

const keysOfRows = ({ folderId, changeIds }: Span): Key<Change>[] =>
  changeIds.map((id) => keys.change(folderId, id));

/** Takes the name out of each span and its rows, and leaves a gap in the span's place. */
async function scrub(spans: readonly Span[]): Promise<void> {
  await transactAll({
    changes: spans,
    prefetch: (work, waiting) =>
      getMany<Entity>(
        waiting.flatMap((span) => [keys.folder(span.folderId), keys.span(span), ...keysOfRows(span)]),
        work,
      ),
    async decide(work, listed) {
      const [folder, span] = await Promise.all([
        get(keys.folder(listed.folderId), work),
        get(keys.span(listed), work),
      ]);
      // A deleted folder's history goes as a whole.
      if (!folder || folder.discarded || typeof span?.path !== 'string') return;
      const rows = await getMany(keysOfRows(span), work);
      const unseen = span.changeIds.filter((id) => !rows.some(({ changeId }) => changeId === id));
      const directoryHashes = directoriesAbove(span.path).map(directoryHash);
      work.add(
        stillUnchanged(folder),
        remove(span),
        overwrite({ ...span, path: null, directoryHashes }),
        unseen.map((id) => stillAbsent(keys.change(span.folderId, id))),
        rows.map((row) => replace(row, { ...row, path: null, fromPath: null })),
      );
    },
  });
}

/** The last of a discarded file: its name in the history of its folders if it was erased, its former places, its head. */
export async function* forgetFile(fileId: string): AsyncGenerator<Freed> {
  const file = await get(keys.file(fileId));
  if (!file?.discarded) return;
  const spans: Span[] = [];
  if (file.isErased) {
    for await (const span of spansOf(file)) {
      if (spans.push(span) < SPANS_PER_STEP) continue;
      await scrub(spans.splice(0));
      yield NOTHING_FREED;
    }
  }
  await scrub(spans);
  // The head stays due, and a later prune looks once more.
  if (hasJustMoved(file, Date.now())) return;
  const places = file.presence.movedAtMs === null ? [] : await queryAll(ranges.formerPlaces(fileId));
  await transactAll({ changes: places, decide: (work, place) => work.add(erase(keys.formerPlace(place))) });
  await transact(async (work) => {
    const current = await get(keys.file(fileId));
    if (current) work.add(removeFile(current, {}));
  });
}
