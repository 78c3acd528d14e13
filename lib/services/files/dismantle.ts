import type { FileHead } from '../../model/files.ts';
import { rowsOfFile } from '../../rules/rows.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { querySlice } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { changeRows, erase, remove } from '../../store/write.ts';
import { deleteVersions, type Freed, RELEASE_BATCH } from '../content/release.ts';
import { guardUnseen } from './contenders.ts';
import { saveFile } from './head.ts';

/** What a batch of versions, the head and its guards leave of a transaction. */
const SHARES_PER_STEP = 4;

/** The same for a step that has no versions left to release. */
const PAGES_PER_STEP = 70;

/**
 * Takes one transaction's worth off a file. The first step makes it vanish, and for most files is also
 * the last. A larger file stays behind as discarded, which brings the release function to go on.
 * `isBare` means that only suggestions can be left.
 */
export async function dismantleStep(
  work: UnitOfWork,
  file: Stored<FileHead>,
): Promise<{ freed: Freed; isBare: boolean }> {
  const { rows } = await querySlice(ranges.versions(file.fileId), { limit: RELEASE_BATCH + 1 });
  const versions = rows.slice(0, RELEASE_BATCH).map(({ entity }) => entity);
  const freed = await deleteVersions(work, file.owner, versions);
  // Once the head is gone, nothing would find a version that the query came too early for.
  const highest = rows[RELEASE_BATCH]?.entity.versionNumber ?? file.lastVersionNumber;
  work.add(guardUnseen(file.fileId, [1, highest], new Set(rows.map(({ entity }) => entity.versionNumber))));

  const leaving = file.collaborators.slice(0, SHARES_PER_STEP);
  const collaborators = file.collaborators.slice(SHARES_PER_STEP);
  work.add(leaving.map(({ username }) => erase(keys.share(username, file))));

  const { pageStartsMs: pages } = file.past;
  const pageStartsMs = versions.length === 0 ? pages.slice(0, -PAGES_PER_STEP) : pages;
  for (let page = pageStartsMs.length; page < pages.length; page++)
    work.add(erase(keys.past(file.fileId, page)));

  const isBare = rows.length === versions.length && collaborators.length + pageStartsMs.length === 0;
  if (isBare && file.waitingSuggestions === 0) {
    work.add(
      remove(file),
      erase(keys.downloads(file.fileId)),
      changeRows(rowsOfFile(file), [], () => false),
    );
  } else if (!file.discarded || leaving.length > 0 || pageStartsMs.length < pages.length) {
    work.add(
      saveFile(file, { ...file, collaborators, past: { ...file.past, pageStartsMs }, discarded: true }),
    );
  }
  return { freed, isBare };
}
