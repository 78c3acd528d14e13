import { OBJECT_PREFIX } from '../../../contract/environment.ts';
import { isId } from '../../../rules/secrets/ids.ts';
import { keys } from '../../../store/keys.ts';
import { get } from '../../../store/read.ts';
import { deleteIfStray } from '../../content/objects.ts';
import { isPending } from '../lookUp.ts';
import { admit } from './admit.ts';

export async function admitCreatedObject(objectKey: string): Promise<void> {
  const uploadId = objectKey.slice(OBJECT_PREFIX.presigned.length);
  const upload = isId(uploadId) ? await get(keys.upload(uploadId)) : undefined;
  // An object that no upload accounts for is the operator's to judge, as after a restore: see `admin check`.
  if (upload?.transfer?.objectKey !== objectKey) return;
  // A finished upload's URL can be used again once its first object is gone.
  await (isPending(upload) ? admit(upload) : deleteIfStray(objectKey, upload));
}
