import { type Progress, StrataError, type TransferOptions } from '../../client/index.ts';
import { randomKey } from '../../client/transport/headers.ts';
import { BATCHED_AT_ONCE } from '../../client/uploads/batch.ts';
import { speedometer } from '../../wording/speed.ts';
import { explain, type Failure } from '../state/failure.ts';
import { invalidateSparingly } from '../state/queries.ts';
import { createStore } from '../state/store.ts';
import type { NewFileChoices } from './newFileChoices.tsx';

/** What was dropped, picked or pasted in one go. It is what one link is offered for. */
export interface Drop {
  /** The options under the drop zone, as they were then. Absent on a folder's page, which has none. */
  readonly choices?: NewFileChoices;
  /** The folder on whose page it was dropped. */
  readonly folderId?: string;
  /** The folders that its directories became. */
  readonly madeFolderIds: string[];
}

export type DropWithChoices = Drop & { readonly choices: NewFileChoices };

/** A new AWS account runs ten functions at once, and a large file already sends several parts. */
const PARALLEL_UPLOADS = 2;

/** Each refresh reads whole lists again, so a long queue asks for few. */
const LONG_QUEUE = 20;
const LONG_QUEUE_REFRESH_MS = 5000;

/** After this long without progress, the last speed is no longer true. */
const STALLED_MS = 4000;

/** Refusals that another try would only repeat. */
const FINAL = [
  'FILE_TOO_LARGE',
  'INVALID_FILENAME',
  'INVALID_PATH',
  'TYPE_DENIED',
  'EXECUTABLE',
  'ZIP_BOMB',
  'MALWARE',
  'UNAUTHENTICATED',
  'IDEMPOTENCY_KEY_REUSED',
];

export type Send = (options: TransferOptions & { readonly idempotencyKey?: string }) => Promise<Outcome>;

export interface Job {
  readonly file: File;
  /** The file that this adds to, if it is not a new one. */
  readonly intoFileId?: string;
  readonly place?: { readonly folderId: string; readonly path: string };
  readonly drop?: Drop;
  /** It shares a request with other small files, so it takes no slot of its own. */
  readonly batch?: boolean;
  readonly send: Send;
}

export interface Outcome {
  readonly fileId: string;
  readonly note: string;
  /** A sentence of its own, below the note. */
  readonly remark?: string;
  readonly isPublic?: boolean;
  /** It went into a file that was there before. */
  readonly isOlderFile?: boolean;
}

type Status =
  | { readonly state: 'waiting' }
  | { readonly state: 'sending'; readonly progress?: Progress; readonly bytesPerSecond?: number }
  | { readonly state: 'done'; readonly outcome: Outcome }
  | { readonly state: 'cancelled' }
  /** The bytes have arrived, and the server finishes the upload when it can. */
  | { readonly state: 'held'; readonly message: string }
  | ({ readonly state: 'failed' } & Failure);

export type Upload = { readonly id: number; readonly job: Job } & Status;

export const uploads = createStore<readonly Upload[]>([]);

const running = new Map<number, AbortController>();
const pageKey = randomKey();
let lastId = 0;
let refreshedAtMs = 0;

export const isActive = ({ state }: Upload): boolean => state === 'waiting' || state === 'sending';
export const isUploading = (): boolean => uploads.get().some(isActive);

export const mayRetry = (upload: Upload): boolean =>
  upload.state === 'cancelled' ||
  (upload.state === 'failed' && upload.code !== undefined && !FINAL.includes(upload.code));

function setStatusOfAll(changed: readonly Upload[], status: Status): void {
  const ids = new Set(changed.map(({ id }) => id));
  const withStatus = ({ id, job }: Upload): Upload => ({ id, job, ...status });
  uploads.set(uploads.get().map((upload) => (ids.has(upload.id) ? withStatus(upload) : upload)));
}

const setStatus = (upload: Upload, status: Status): void => setStatusOfAll([upload], status);

async function run(upload: Upload): Promise<void> {
  const controller = new AbortController();
  const { signal } = controller;
  const measure = speedometer();
  let stall: ReturnType<typeof setTimeout> | undefined;
  const onProgress = (progress: Progress): void => {
    const bytesPerSecond = progress.phase === 'uploading' ? measure(progress.bytes) : undefined;
    setStatus(upload, { state: 'sending', progress, bytesPerSecond });
    clearTimeout(stall);
    stall = setTimeout(() => setStatus(upload, { state: 'sending', progress }), STALLED_MS);
  };

  running.set(upload.id, controller);
  setStatus(upload, { state: 'sending' });
  try {
    // The same on Retry, since a try that seemed to fail may have stored the file. A path takes no second copy.
    const idempotencyKey = upload.job.place ? undefined : `${pageKey}-${upload.id}`;
    const outcome = await upload.job.send({ signal, onProgress, idempotencyKey });
    setStatus(upload, { state: 'done', outcome });
  } catch (error) {
    const failure = explain(error);
    if (signal.aborted) setStatus(upload, { state: 'cancelled' });
    else if (error instanceof StrataError && error.pendingUploadId)
      setStatus(upload, { state: 'held', message: failure.message });
    else setStatus(upload, { state: 'failed', ...failure });
  }
  clearTimeout(stall);
  running.delete(upload.id);
  const isShort = uploads.get().filter(isActive).length < LONG_QUEUE;
  if (isShort || Date.now() - refreshedAtMs > LONG_QUEUE_REFRESH_MS) {
    refreshedAtMs = Date.now();
    invalidateSparingly(
      'me',
      'file',
      'folder',
      'folders',
      'list',
      'trash',
      'uploads',
      'requests',
      'suggestions',
    );
  }
  startWaiting();
}

function startWaiting(): void {
  const room = { alone: PARALLEL_UPLOADS, batched: BATCHED_AT_ONCE };
  const poolOf = ({ job }: Upload): keyof typeof room => (job.batch ? 'batched' : 'alone');
  for (const upload of uploads.get()) if (running.has(upload.id)) room[poolOf(upload)] -= 1;
  for (const upload of uploads.get()) {
    if (upload.state === 'waiting' && room[poolOf(upload)]-- > 0) void run(upload);
  }
}

export function enqueue(jobs: readonly Job[]): void {
  uploads.set([...uploads.get(), ...jobs.map((job): Upload => ({ id: ++lastId, job, state: 'waiting' }))]);
  startWaiting();
}

export function retry(stopped: readonly Upload[]): void {
  setStatusOfAll(stopped, { state: 'waiting' });
  startWaiting();
}

/** Only the uploads that a broken connection ended: the network mends no refusal, and undoes no Cancel. */
export function retryInterrupted(): void {
  retry(uploads.get().filter((upload) => upload.state === 'failed' && upload.code === 'CONNECTION_LOST'));
}

export function cancel(active: readonly Upload[]): void {
  const waiting = active.filter(({ state }) => state === 'waiting');
  setStatusOfAll(waiting, { state: 'cancelled' });
  for (const { id } of active) running.get(id)?.abort();
}

export function dismiss(gone: readonly Upload[]): void {
  const ids = new Set(gone.map(({ id }) => id));
  uploads.set(uploads.get().filter(({ id }) => !ids.has(id)));
}

export function abandonUploads(): void {
  uploads.set([]);
  for (const controller of running.values()) controller.abort();
}
