import { isDeepStrictEqual } from 'node:util';
import { ApiError } from '../../contract/errors.ts';
import type { Entry, FileSummary } from '../../model/files.ts';
import type { DirectoryMark, Folder, Place } from '../../model/folders.ts';
import { sha256Hex } from '../../rules/secrets/ids.ts';
import { comparablePath, directoriesAbove } from '../../rules/text/paths.ts';
import { isInUse, isLive, isPurged } from '../../rules/timeline.ts';
import { Conflict } from '../../store/failures.ts';
import type { Stored } from '../../store/items.ts';
import { type Key, keys, ranges } from '../../store/keys.ts';
import { get, getMany, query, queryAll } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { overwrite, remove, stillAbsent, stillUnchanged, type Write } from '../../store/write.ts';
import { saveFile } from './save.ts';

/** Most directories have a file in use among their first few. */
const FIRST_READ = 5;

const pathTaken = (message: string): ApiError => new ApiError('PATH_TAKEN', message);

/** The row of the live file that has a path. One that has expired or been purged there gives the path up by `vacating`. */
export async function findEntry(
  work: UnitOfWork,
  folder: Folder,
  path: string,
): Promise<{ entry?: Stored<Entry>; vacating: Write[] }> {
  const isKept = (file: FileSummary): boolean =>
    isLive(file, Date.now()) && !isPurged(file, folder, Date.now());
  const entry = await get(keys.entry({ folderId: folder.folderId, path }), work);
  if (!entry || isKept(entry)) return { entry, vacating: [] };
  const dead = await get(keys.file(entry.fileId), work);
  if (dead && isKept(dead)) throw new Conflict("A file's row is behind its head.");
  return {
    vacating: dead && !dead.discarded ? saveFile(dead, { ...dead, discarded: true }) : [remove(entry)],
  };
}

const markOf = ({ folderId, path }: Place): Pick<DirectoryMark, 'folderId' | 'pathHash'> => ({
  folderId,
  pathHash: sha256Hex(comparablePath(path)),
});

const placesAbove = ({ folderId, path }: Place): Place[] =>
  directoriesAbove(path).map((directory) => ({ folderId, path: directory }));

/** What `occupyPath` reads for a path that has never been a directory. */
const keysToOccupy = (place: Place): Key<Entry | DirectoryMark>[] => [
  keys.directoryMark(markOf(place)),
  ...placesAbove(place).map(keys.entry),
];

/** The same, with the path's own row. */
export const keysToTake = (place: Place): Key<Entry | DirectoryMark>[] => [
  keys.entry(place),
  ...keysToOccupy(place),
];

/** The conditions under which a path that has been a directory holds no file in use, but perhaps `fileId`. */
async function guardEmptied(
  work: UnitOfWork,
  mark: Stored<DirectoryMark>,
  place: Place,
  fileId: string,
): Promise<Write[]> {
  const below = ranges.entries(place.folderId, `${place.path}/`);
  const assertClear = (file: FileSummary): void => {
    if (file.fileId !== fileId && isInUse(file, Date.now()))
      throw pathTaken('That path is a directory with files in it, so it cannot also be a file.');
  };
  for await (const entry of query(below, { limit: FIRST_READ }, work)) assertClear(entry);
  if (mark.fileId === fileId) return [stillUnchanged(mark)];
  // The mark may show before the row that came with it does.
  const last = await get(keys.file(mark.fileId), work);
  const row = last?.place && keys.entry(last.place);
  if (last && row?.pk === below.pk && row.sk.startsWith(below.sk)) assertClear(last);
  return [stillUnchanged(mark), last ? stillUnchanged(last) : stillAbsent(keys.file(mark.fileId))];
}

/**
 * What a transaction needs in which the file `fileId` comes into use at a path: that the folder is still there,
 * and that the path does not become both a file and a directory. No condition can say that a range is empty, so
 * each new file marks its directories, and is conditional on its own path's mark.
 */
export async function occupyPath(
  work: UnitOfWork,
  folder: Stored<Folder>,
  path: string,
  fileId: string,
): Promise<Write[]> {
  const place = { folderId: folder.folderId, path };
  const found = await getMany(keysToOccupy(place), work);
  const entries = found.filter((item) => item.kind === 'entry');
  const blocker = entries.find((entry) => entry.fileId !== fileId && isInUse(entry, Date.now()));
  if (blocker)
    throw pathTaken(`${JSON.stringify(blocker.place.path)} is a file, so it cannot also be a directory.`);

  const mark = found.find((item) => item.kind === 'directoryMark');
  return [
    stillUnchanged(folder),
    ...(mark
      ? await guardEmptied(work, mark, place, fileId)
      : [stillAbsent(keys.directoryMark(markOf(place)))]),
    ...placesAbove(place).flatMap((above) => {
      const key = keys.entry(above);
      const entry = entries.find((each) => keys.entry(each.place).sk === key.sk);
      const marking = overwrite({ kind: 'directoryMark', ...markOf(above), fileId });
      // The row that a moving file leaves is erased by the same transaction.
      if (entry?.fileId === fileId) return [marking];
      return [marking, entry ? stillUnchanged(entry) : stillAbsent(key)];
    }),
  ];
}

/** What brings an existing file into use at a path, ahead of its own head. A file in the trash gives the path up. */
export async function takePath(
  work: UnitOfWork,
  folder: Stored<Folder>,
  path: string,
  fileId: string,
): Promise<Write[]> {
  await getMany(keysToTake({ folderId: folder.folderId, path }), work);
  const { entry, vacating } = await findEntry(work, folder, path);
  if (entry && entry.fileId !== fileId) {
    if (!entry.trash)
      throw pathTaken('Another file has that path. Move or delete it first, or choose another.');
    const trashed = await get(keys.file(entry.fileId), work);
    if (!trashed?.trash || !isDeepStrictEqual(trashed.place, entry.place))
      throw new Conflict("A file's row is behind its head.");
    vacating.push(...saveFile(trashed, { ...trashed, trash: { ...trashed.trash, isDisplaced: true } }));
  }
  return [...(await occupyPath(work, folder, path, fileId)), ...vacating];
}

/** The files in use that keep `fileId` from a path: at it, where it needs a directory, or below it. */
export async function findBlockers(work: UnitOfWork, place: Place, fileId: string): Promise<Entry[]> {
  const found = await getMany(keysToTake(place), work);
  const wasDirectory = found.some(({ kind }) => kind === 'directoryMark');
  const below = wasDirectory ? await queryAll(ranges.entries(place.folderId, `${place.path}/`), work) : [];
  return [...found.filter((item) => item.kind === 'entry'), ...below].filter(
    (entry) => entry.fileId !== fileId && isInUse(entry, Date.now()),
  );
}
