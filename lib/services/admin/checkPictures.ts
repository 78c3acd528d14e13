import type { Problem } from '../../contract/admin/responses.ts';
import { PICTURE_SIZES } from '../../contract/enums.ts';
import type { Content } from '../../model/content.ts';
import type { Pictures } from '../../model/pictures.ts';
import { mayHavePictures, pictureKey, wantedPictures } from '../../rules/pictures.ts';
import type { Stored } from '../../store/items.ts';
import { keys } from '../../store/keys.ts';
import { objectSize } from '../../store/objects.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { create, replace } from '../../store/write.ts';
import type { Finding } from './finding.ts';

// Every repair asks for the pictures again. Their maker then makes them, or deletes them if the original is gone.

export async function checkPictures(pictures: Stored<Pictures>): Promise<Finding[]> {
  const { objectKey, state, reviewAtMs } = pictures;
  if (reviewAtMs !== null) return [];
  const subject = `thumbnails of ${objectKey}`;
  const mend = (work: UnitOfWork): void => work.add(replace(pictures, wantedPictures(objectKey, Date.now())));
  const object = await get(keys.object(objectKey));
  if (!object && (await objectSize(objectKey)) === undefined)
    return [{ kind: 'orphan', subject, detail: 'Their original is gone.', mend }];
  if (state === 'none' || !object?.holder) return [];
  const sizes = await Promise.all(PICTURE_SIZES.map((size) => objectSize(pictureKey(objectKey, size))));
  if (!sizes.includes(undefined)) return [];
  return [{ kind: 'missing-bytes', subject, detail: 'They are not in the bucket.', mend }];
}

export async function checkPicturesAskedFor({ objectKey, detectedType, size }: Content): Promise<Finding[]> {
  if (!mayHavePictures(detectedType, size) || (await get(keys.pictures(objectKey)))) return [];
  if (!(await get(keys.backfill()))?.isDone) return [];
  const mend = (work: UnitOfWork): void => work.add(create(wantedPictures(objectKey, Date.now())));
  return [{ kind: 'missing-bytes', subject: `thumbnails of ${objectKey}`, detail: 'None were made.', mend }];
}

/** The order of the reads matters: the record is deleted last. */
export function problemsOfPicture(key: string, original: string, repair: boolean): Promise<Problem[]> {
  return transact(async (work) => {
    if ((await get(keys.pictures(original))) || (await objectSize(key)) === undefined) return [];
    if (repair) work.add(create(wantedPictures(original, Date.now())));
    const detail = 'Nothing in the table accounts for this thumbnail.';
    return [{ kind: 'orphan', subject: key, detail, repaired: repair }];
  });
}
