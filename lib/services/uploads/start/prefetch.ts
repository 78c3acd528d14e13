import type { Entity } from '../../../model/entity.ts';
import { type Intent, startsFile } from '../../../model/uploads.ts';
import { roleOn } from '../../../rules/access.ts';
import { isId } from '../../../rules/secrets/ids.ts';
import { type Key, keys, ranges } from '../../../store/keys.ts';
import { get, getMany, queryAll } from '../../../store/read.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { keysToTake } from '../../files/paths.ts';
import { accountOf, payerKeys } from '../context.ts';

// Leaving a key out here is never wrong. It costs a call of its own when a change comes to need it.

/** An upload, as far as it says what its change will read. */
export interface Expected extends Pick<Intent, 'uploader' | 'target' | 'sha256'> {
  readonly alsoRead: readonly Key<Entity>[];
}

function firstKeys(upload: Expected): Key<Entity>[] {
  const { target, sha256, alsoRead } = upload;
  const own = [...alsoRead, ...payerKeys(accountOf(upload), target.type === 'suggestion' ? null : sha256)];
  if ((target.type !== 'path' && target.type !== 'request') || !isId(target.folderId)) return own;
  return [
    ...own,
    ...(target.type === 'request' ? [keys.request(target.requestId)] : []),
    keys.folder(target.folderId),
    ...keysToTake(target),
  ];
}

/** The file at the path, and what an editor's upload needs of the owner. A stranger's time tells of neither. */
async function secondKeys(work: UnitOfWork, { uploader, target, sha256 }: Expected): Promise<Key<Entity>[]> {
  if (target.type !== 'path' || !isId(target.folderId)) return [];
  const [folder, entry] = await Promise.all([
    get(keys.folder(target.folderId), work),
    get(keys.entry(target), work),
  ]);
  if (!folder || !roleOn(folder, { username: uploader })) return [];
  return [...payerKeys(folder.owner, sha256), ...(entry ? [keys.file(entry.fileId)] : [])];
}

async function readHead(work: UnitOfWork, { target }: Expected): Promise<void> {
  if (startsFile(target) || target.type === 'path' || target.type === 'request') return;
  if (isId(target.fileId)) await queryAll(ranges.fileWithDownloads(target.fileId), work);
}

/** Fetches in two rounds at most what deciding any number of uploads will read. */
export async function prefetch(work: UnitOfWork, uploads: readonly Expected[]): Promise<void> {
  await Promise.all([
    getMany(uploads.flatMap(firstKeys), work),
    ...uploads.map((each) => readHead(work, each)),
  ]);
  await getMany((await Promise.all(uploads.map((each) => secondKeys(work, each)))).flat(), work);
}
