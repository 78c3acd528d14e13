import type { CheckedBytes } from '../../../model/content.ts';
import type { Upload } from '../../../model/uploads.ts';
import { discardedObject, heldObject } from '../../../rules/objects.ts';
import { forOpenUpload, minus } from '../../../rules/quota.ts';
import { assertDeclaredHash } from '../../../rules/versions.ts';
import { retryOnConflict } from '../../../store/failures.ts';
import { commit, overwrite } from '../../../store/write.ts';
import { charge } from '../../accounts/profile.ts';
import { findDestination } from '../destination.ts';
import { planClosing } from '../end/close.ts';
import { isPending, type PendingUpload, reread } from '../lookUp.ts';
import { countArrival } from '../sender.ts';
import { planCommit } from './plan.ts';

export function commitChecked(upload: PendingUpload, bytes: CheckedBytes): Promise<Upload> {
  const { objectKey } = upload.transfer;
  return retryOnConflict(async () => {
    const [current, destination] = await Promise.all([
      reread(upload),
      findDestination(upload.intent, bytes.sha256),
    ]);
    if (!isPending(current)) return current;
    // A `complete` may have declared it while the bytes were being read.
    assertDeclaredHash(current.intent, bytes.sha256);
    const { result, writes, usage, holder } = await planCommit(current.intent, destination, bytes);
    const closing = planClosing(current, { status: 'ready', result });
    await commit([
      ...writes,
      ...closing.writes,
      ...countArrival(current.intent, destination, result, { wasOpen: true }),
      ...charge(destination.payer, minus(usage, forOpenUpload(bytes.size, current.transfer))),
      overwrite(holder ? heldObject(objectKey, holder) : discardedObject(objectKey)),
    ]);
    return closing.closed;
  });
}
