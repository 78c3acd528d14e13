import { ApiError } from '../../../contract/errors.ts';
import type { ChunkedUpload } from '../../../contract/uploads/responses.ts';
import type { Intent, Upload } from '../../../model/uploads.ts';
import { choosePartSize } from '../../../rules/parts.ts';
import { assertFits } from '../../../rules/quota.ts';
import { newId } from '../../../rules/secrets/ids.ts';
import { abortMultipart, createMultipart } from '../../../store/multipart.ts';
import { dryRun, transact } from '../../../store/transact.ts';
import { UnitOfWork } from '../../../store/unitOfWork.ts';
import { settings } from '../../config.ts';
import { loadContext } from '../context.ts';
import { beginOnce, callFor, type Retry } from './idempotency.ts';
import { objectKeyOf, openUpload } from './reserve.ts';

export async function startChunks(intent: Intent, retry: Retry): Promise<ChunkedUpload> {
  assertFits(
    intent.size,
    settings().maxChunkedUploadSize,
    "this server's limit",
    'Split it into smaller files.',
  );
  const uploadId = newId();
  const partSize = choosePartSize(intent.size);
  const call = callFor('chunks', intent, retry);
  const open = (work: UnitOfWork, id: string): Promise<Upload> =>
    beginOnce(work, call, async () =>
      openUpload(work, intent, await loadContext(work, intent, null), {
        uploadId,
        multipart: { id, partSize },
      }),
    );

  // A refusal or a repeat asks S3 for nothing.
  const reads = new UnitOfWork();
  const expected = await dryRun((work) => open(work, ''), reads);
  if (expected.uploadId !== uploadId) return { uploadId: expected.uploadId, partSize };

  const id = await createMultipart(objectKeyOf(uploadId));
  const upload = await transact((work) => open(work, id), reads).catch(async (error: unknown) => {
    // After any other failure the commit may have happened. An unused multipart upload holds no bytes.
    if (error instanceof ApiError && error.status < 500) await abortMultipart(objectKeyOf(uploadId), id);
    throw error;
  });
  if (upload.uploadId !== uploadId) await abortMultipart(objectKeyOf(uploadId), id);
  return { uploadId: upload.uploadId, partSize };
}
