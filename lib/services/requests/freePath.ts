import { ApiError } from '../../contract/errors.ts';
import type { Folder } from '../../model/folders.ts';
import { numberedName } from '../../rules/text/names.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { getMany } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import type { Write } from '../../store/write.ts';
import { occupyPath } from '../files/paths.ts';

/** Most names are free. Some phones call every photo `image.jpg`. */
const FIRST_BATCH = 1;
const LATER_BATCHES = 100;

/** The first of `name`, `name (2)` and so on that is neither a file, even in the trash, nor a directory. */
export async function findFreePath(
  work: UnitOfWork,
  folder: Stored<Folder>,
  name: string,
  fileId: string,
): Promise<{ path: string; writes: Write[] }> {
  const keyOf = (path: string): ReturnType<typeof keys.entry> =>
    keys.entry({ folderId: folder.folderId, path });
  for (let first = 1, length = FIRST_BATCH; ; first += length, length = LATER_BATCHES) {
    const paths = Array.from({ length }, (_, index) =>
      first + index === 1 ? name : numberedName(name, first + index),
    );
    const taken = new Set((await getMany(paths.map(keyOf), work)).map(({ place }) => keyOf(place.path).sk));
    for (const path of paths.filter((each) => !taken.has(keyOf(each).sk))) {
      try {
        return { path, writes: await occupyPath(work, folder, path, fileId) };
      } catch (error) {
        if (!(error instanceof ApiError) || error.code !== 'PATH_TAKEN') throw error;
      }
    }
  }
}
