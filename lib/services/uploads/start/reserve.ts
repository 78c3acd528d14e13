import { OBJECT_PREFIX } from '../../../contract/environment.ts';
import { type Intent, startsFile, type Transfer, type Upload } from '../../../model/uploads.ts';
import { abandonTime } from '../../../rules/expiry.ts';
import { assertFitsPlan, assertRoom, forOpenUpload, forSuggestion, NO_USAGE } from '../../../rules/quota.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { create } from '../../../store/write.ts';
import { charge } from '../../accounts/profile.ts';
import type { UploadContext } from '../context.ts';
import { assertSenderHasRoom, countOpening } from '../sender.ts';

/** The key is how S3's event finds the upload. */
export const objectKeyOf = (uploadId: string): string => OBJECT_PREFIX.presigned + uploadId;

/** Reserves the declared size, so that uploads which run at the same time cannot overfill a quota together. */
export function openUpload(
  work: UnitOfWork,
  intent: Intent,
  context: UploadContext,
  { uploadId, multipart }: Pick<Upload, 'uploadId'> & Pick<Transfer, 'multipart'>,
): Upload {
  const { size, target, uploader } = intent;
  const { payer } = context;
  assertSenderHasRoom(intent, context);
  assertFitsPlan(size, payer.plan);
  if (target.type === 'suggestion') assertRoom(payer.usage, forSuggestion(size), payer.plan);

  const nowMs = Date.now();
  const transfer = {
    objectKey: objectKeyOf(uploadId),
    chargedTo: payer.account.username,
    isUncounted: target.type === 'request',
    abandonAtMs: abandonTime(nowMs, multipart !== null),
    multipart,
  };
  const reserved = forOpenUpload(size, transfer);
  const claim = { kind: 'claim', claimId: uploadId } as const;
  work.add(countOpening(intent, context), charge(payer, reserved));
  work.add(create({ ...claim, username: transfer.chargedTo, ...reserved }));
  if (uploader !== transfer.chargedTo) work.add(create({ ...claim, username: uploader, ...NO_USAGE }));
  // A single PUT can land at any moment and its event be lost, and the right to add to a file can end.
  const reviewAtMs = multipart && startsFile(target) ? transfer.abandonAtMs : nowMs;
  return {
    kind: 'upload',
    uploadId,
    intent,
    transfer,
    outcome: { status: 'pending' },
    createdAtMs: nowMs,
    reviewAtMs,
  };
}
