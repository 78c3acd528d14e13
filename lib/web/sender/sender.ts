import { hasCode } from '../../client/error.ts';
import { type RequestTerms, StrataError, type TransferOptions } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { createUploader } from '../state/api.ts';
import { createStore } from '../state/store.ts';
import { enqueue, type Outcome } from '../transfers/queue.ts';
import { forget, forgetAll, isStartOf, remember, unfinished } from './unfinished.ts';

const client = createUploader(location.pathname.split('/')[2]);

/** The last that the server said. `closed` also stands for a link that is cut off. */
export const terms = createStore<RequestTerms | 'closed' | undefined>(undefined);

export const senderName = createStore('');

/** Two files may have one name and size, and must not go on with the same upload. */
const running = new Set<string | undefined>();

export async function loadTerms(): Promise<void> {
  try {
    terms.set(await client.requestTerms());
  } catch (error) {
    if (!hasCode(error, 'NOT_FOUND')) throw error;
    terms.set('closed');
    forgetAll();
  }
}

/** The server's own words are for people with an account. */
function inSendersWords(error: unknown): unknown {
  if (hasCode(error, 'UNAUTHENTICATED', 'FORBIDDEN'))
    return new StrataError('UNAUTHENTICATED', error.status, 'Not sent: the request has been closed.');
  if (hasCode(error, 'TYPE_DENIED', 'EXECUTABLE'))
    return new StrataError(error.code, error.status, 'Not sent: programs and scripts are not accepted.');
  if (hasCode(error, 'ZIP_BOMB'))
    return new StrataError(error.code, error.status, 'Not sent: this archive cannot be unpacked safely.');
  return error;
}

const isRefusal = (error: unknown): boolean =>
  error instanceof StrataError && [413, 415, 422].includes(error.status);

async function transmit(file: File, transfer: TransferOptions, resumeUploadId?: string): Promise<Outcome> {
  let id = resumeUploadId;
  const onResumable = (uploadId: string): void => {
    running.add((id = uploadId));
    remember({ uploadId, name: file.name, size: file.size });
  };
  running.add(id);
  try {
    const from = senderName.get().trim() || undefined;
    const { fileId } = await client.upload(file, { ...transfer, from, resumeUploadId, onResumable });
    forget(id);
    return { fileId, note: 'Arrived' };
  } catch (error) {
    if (error instanceof StrataError && error.pendingUploadId) forget(id);
    else if (resumeUploadId !== undefined && hasCode(error, 'NOT_FOUND', 'CHECKSUM_MISMATCH')) {
      await discard(resumeUploadId);
      return await transmit(file, transfer);
    } else if (id !== undefined && (transfer.signal?.aborted || isRefusal(error))) {
      // Should this fail, the upload stays listed, to be discarded later.
      discard(id).catch(() => undefined);
    }
    throw inSendersWords(error);
  } finally {
    running.delete(id);
  }
}

function send(file: File, transfer: TransferOptions): Promise<Outcome> {
  const known = terms.get();
  // Spares reading gigabytes for a refusal.
  if (typeof known === 'object' && file.size > known.maxFileSize) {
    const message = `Not sent: it has ${formatSize(file.size)}, and a file may have ${formatSize(known.maxFileSize)}.`;
    throw new StrataError('FILE_TOO_LARGE', 413, message);
  }
  const begun = unfinished.get().find((upload) => isStartOf(upload, file) && !running.has(upload.uploadId));
  return transmit(file, transfer, begun?.uploadId);
}

export function sendFiles(files: readonly File[]): void {
  enqueue(files.map((file) => ({ file, send: (transfer) => send(file, transfer) })));
}

/** Gives the request back the room that the upload holds. */
export async function discard(uploadId: string): Promise<void> {
  await client.cancelUpload(uploadId).catch((error: unknown) => {
    if (!hasCode(error, 'NOT_FOUND', 'UPLOAD_FINISHED')) throw inSendersWords(error);
  });
  forget(uploadId);
}
