import type { CheckedBytes } from '../../../model/content.ts';
import type { Upload } from '../../../model/uploads.ts';
import { discardedObject, heldObject } from '../../../rules/objects.ts';
import { forOpenUpload, minus } from '../../../rules/quota.ts';
import { assertDeclaredHash } from '../../../rules/versions.ts';
import { transact } from '../../../store/transact.ts';
import { overwrite } from '../../../store/write.ts';
import { charge } from '../../accounts/profile.ts';
import { loadContext } from '../context.ts';
import { closeUpload } from '../end/close.ts';
import { isPending, type PendingUpload, reread } from '../lookUp.ts';
import { countReceived } from '../sender.ts';
import { addBytes } from './bytes.ts';

export function commitChecked(upload: PendingUpload, bytes: CheckedBytes): Promise<Upload> {
  const { objectKey } = upload.transfer;
  return transact(async (work) => {
    const [current, context] = await Promise.all([
      reread(upload),
      loadContext(work, upload.intent, bytes.sha256),
    ]);
    if (!isPending(current)) return current;
    // A `complete` may have declared it while the bytes were being read.
    assertDeclaredHash(current.intent, bytes.sha256);
    const { result, usage, holder } = await addBytes(work, current.intent, context, bytes);
    work.add(
      countReceived(current.intent, context, result, { wasOpen: true }),
      charge(context.payer, minus(usage, forOpenUpload(bytes.size, current.transfer))),
      overwrite(holder ? heldObject(objectKey, holder) : discardedObject(objectKey)),
    );
    return closeUpload(work, current, { status: 'ready', result });
  });
}
