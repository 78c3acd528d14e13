import { LIFETIMES_MS } from '../../../contract/limits.ts';
import type { Outcome, Upload } from '../../../model/uploads.ts';
import { keys } from '../../../store/keys.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { erase, replace } from '../../../store/write.ts';
import type { PendingUpload } from '../lookUp.ts';

/** Only one transaction can take an upload out of `pending`, and nothing puts it back. */
export function closeUpload(work: UnitOfWork, open: PendingUpload, outcome: Outcome): Upload {
  const reviewAtMs = Date.now() + LIFETIMES_MS.finishedUpload;
  const closed = { ...open, outcome, unscanned: undefined, reviewAtMs };
  const claims = [open.transfer.chargedTo, open.intent.uploader].map((name) =>
    keys.claim(name, open.uploadId),
  );
  work.add(replace<Upload>(open, closed), claims.map(erase));
  return closed;
}
