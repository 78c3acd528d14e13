import { OBJECT_PREFIX } from '../../../contract/environment.ts';
import { type Intent, startsFile, type Transfer, type Upload } from '../../../model/uploads.ts';
import { abandonTime } from '../../../rules/expiry.ts';
import { assertFitsPlan, assertRoom, forOpenUpload, forSuggestion, NO_USAGE } from '../../../rules/quota.ts';
import type { Plan } from '../../../store/together.ts';
import { create, type Write } from '../../../store/write.ts';
import { charge } from '../../accounts/profile.ts';
import type { Destination } from '../destination.ts';
import { assertSenderHasRoom, countOpening } from '../sender.ts';

/** The key is how S3's event finds the upload. */
export const objectKeyOf = (uploadId: string): string => OBJECT_PREFIX.presigned + uploadId;

interface Reservation {
  /** Who pays. */
  readonly username: string;
  readonly isUncounted: boolean;
  readonly writes: readonly Write[];
}

/** Reserves the declared size, so that uploads which run at the same time cannot overfill a quota together. */
export function reserve(intent: Intent, destination: Destination): Reservation {
  const [{ size, target }, { payer }] = [intent, destination];
  assertSenderHasRoom(intent, destination);
  assertFitsPlan(size, payer.plan);
  if (target.type === 'suggestion') assertRoom(payer.usage, forSuggestion(size), payer.plan);
  const isUncounted = target.type === 'request';
  const writes = [
    ...countOpening(intent, destination),
    ...charge(payer, forOpenUpload(size, { isUncounted })),
  ];
  return { username: payer.account.username, isUncounted, writes };
}

export function planOpening(
  uploadId: string,
  intent: Intent,
  { username, isUncounted, writes: reserving }: Reservation,
  multipart: Transfer['multipart'],
): Plan<Upload> {
  const nowMs = Date.now();
  const abandonAtMs = abandonTime(nowMs, multipart !== null);
  const upload: Upload = {
    kind: 'upload',
    uploadId,
    intent,
    transfer: { objectKey: objectKeyOf(uploadId), chargedTo: username, isUncounted, abandonAtMs, multipart },
    outcome: { status: 'pending' },
    createdAtMs: nowMs,
    // A single PUT can land at any moment and its event be lost, and the right to add to a file can end.
    reviewAtMs: multipart && startsFile(intent.target) ? abandonAtMs : nowMs,
  };
  const claim = { kind: 'claim', claimId: uploadId } as const;
  const writes = [
    ...reserving,
    create({ ...claim, username, ...forOpenUpload(intent.size, { isUncounted }) }),
  ];
  if (intent.uploader !== username) writes.push(create({ ...claim, username: intent.uploader, ...NO_USAGE }));
  return { result: upload, writes };
}
