import { PICTURE_SIZES } from '../../contract/enums.ts';
import { MAKING_MS, pictureKey } from '../../rules/pictures.ts';
import { keys } from '../../store/keys.ts';
import { deleteObject } from '../../store/objects.ts';
import { get } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import { remove, replace } from '../../store/write.ts';

export async function deletePictureObjects(objectKey: string): Promise<void> {
  await Promise.all(PICTURE_SIZES.map((size) => deleteObject(pictureKey(objectKey, size))));
}

/** For an original that is discarded. */
export function deletePictures(objectKey: string): Promise<void> {
  return transact(async (work) => {
    const pictures = await get(keys.pictures(objectKey));
    if (!pictures) return;
    work.beforeCommit(() => deletePictureObjects(objectKey));
    // Their maker may yet write them, so the record stays for it, or for prune if it has crashed.
    const kept = { ...pictures, reviewAtMs: Date.now() + MAKING_MS };
    work.add(pictures.state === 'making' ? replace(pictures, kept) : remove(pictures));
  });
}
