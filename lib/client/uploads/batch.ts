import { KB, LIMITS, MB } from '../../contract/limits.ts';
import type { UploadTicket, UploadVerdict } from '../../contract/uploads/responses.ts';
import { hasCode, refusalOf } from '../error.ts';
import type { Connection } from '../transport/connection.ts';
import { toJson } from '../transport/content.ts';
import { randomKey } from '../transport/headers.ts';
import { formOf, readWhole, sendForm } from './form.ts';
import type { UploadOptions } from './options.ts';
import { isRepeatable } from './settings.ts';
import type { Stored, Transfer } from './transfer.ts';

/** A larger file's time goes to its bytes, and not to its request. */
export const BATCHED_BYTES = 256 * KB;

/** One owner's commits take turns, so a second request stores its bytes while the first commits, and a third would only collide. */
const CONCURRENCY = 2;

/** How many uploads keep those requests full: a batch for each, and the next. */
export const BATCHED_AT_ONCE = (CONCURRENCY + 1) * LIMITS.batchFiles;

/** With the fields, and well within what Lambda carries. */
const REQUEST_BYTES = 3 * MB;

/** How long a batch that is not full waits for one more file. */
const LINGER_MS = 20;

type Outcome = Stored | UploadTicket | undefined;

interface Waiting {
  readonly transfer: Transfer;
  readonly bytes: Uint8Array;
  /** As JSON. */
  readonly fields: string;
  readonly settle: (outcome: Promise<Outcome>) => void;
}

export type SendInBatch = (transfer: Transfer) => Promise<Outcome>;

export const fitsBatch = (size: number, { batch, password, resumeUploadId }: UploadOptions): boolean =>
  batch === true && size <= BATCHED_BYTES && !password && resumeUploadId === undefined;

const outcomeOf = ({ result, error }: UploadVerdict): Promise<Outcome> =>
  error ? Promise.reject(refusalOf(error)) : Promise.resolve(result);

async function read(transfer: Transfer): Promise<Pick<Waiting, 'transfer' | 'bytes'>> {
  const given = transfer.options.sha256;
  transfer.signal?.throwIfAborted();
  const bytes = await readWhole(transfer.content);
  const hasher = given === undefined ? await transfer.connection.platform.createSha256() : undefined;
  hasher?.update(bytes);
  const declared = { ...transfer.declared, sha256: given ?? hasher?.hex() };
  return { transfer: { ...transfer, declared }, bytes };
}

/** Tells each file of its progress only while its own bytes go by. */
function reporter(batch: readonly Waiting[], starts: readonly number[]): (sent: number) => void {
  let next = 0;
  return (sent) => {
    for (const { transfer, bytes } of batch.slice(next)) {
      const own = sent - (starts[next] ?? 0);
      if (own < bytes.length) {
        transfer.report('uploading', Math.max(own, 0));
        return;
      }
      transfer.report('checking', bytes.length);
      next += 1;
    }
  };
}

function post(connection: Connection, batch: readonly Waiting[]): Promise<UploadVerdict[]> {
  const files = batch.map(({ bytes }) => bytes);
  const { headers, form, starts } = formOf('files', `[${batch.map(({ fields }) => fields).join()}]`, files);
  return connection.data('uploadBatch', { headers, form, onSent: reporter(batch, starts) });
}

/** Groups the small uploads that are under way at one time into few requests. */
export function batcher(connection: Connection): SendInBatch {
  let waiting: Waiting[] = [];
  let running = 0;
  let lingering: ReturnType<typeof setTimeout> | undefined;
  let lastReading: Promise<unknown> = Promise.resolve();
  let serverTakesBatches = true;

  async function sendAlone({ transfer, settle }: Waiting): Promise<void> {
    const outcome = sendForm(transfer);
    settle(outcome);
    await outcome.catch(() => undefined);
  }

  /** A cancelled file must not arrive, so its request is cut off, and the others go again. */
  async function send(batch: Waiting[]): Promise<void> {
    const cutOff = new AbortController();
    const abort = (): void => cutOff.abort();
    const signals = new Set(batch.map(({ transfer }) => transfer.signal));
    for (const signal of signals) signal?.addEventListener('abort', abort);
    try {
      const verdicts = await post(connection.forTransfer(cutOff.signal), batch);
      verdicts.forEach((verdict, index) => batch[index]?.settle(outcomeOf(verdict)));
    } catch (error) {
      // A refused file has its own verdict, so these mean a release from before the route.
      if (hasCode(error, 'METHOD_NOT_ALLOWED', 'NOT_FOUND')) serverTakesBatches = false;
      if (cutOff.signal.aborted || !serverTakesBatches) waiting.unshift(...batch);
      else for (const { settle } of batch) settle(Promise.reject(error as Error));
    } finally {
      for (const signal of signals) signal?.removeEventListener('abort', abort);
    }
  }

  function sizeOfNextBatch(): number {
    let total = 0;
    const most = serverTakesBatches ? LIMITS.batchFiles : 1;
    const end = waiting.findIndex(({ bytes, fields }, index) => {
      // A character is three bytes at most.
      total += bytes.length + 3 * fields.length;
      return index === most || (index > 0 && total > REQUEST_BYTES);
    });
    return end === -1 ? waiting.length : end;
  }

  function dispatch(hasLingered: boolean): void {
    clearTimeout(lingering);
    waiting = waiting.filter(({ transfer: { signal }, settle }) => {
      if (signal?.aborted) settle(Promise.reject(signal.reason as Error));
      return !signal?.aborted;
    });
    while (running < CONCURRENCY && waiting.length > 0) {
      const size = sizeOfNextBatch();
      if (size === waiting.length && !hasLingered) {
        lingering = setTimeout(() => dispatch(true), LINGER_MS);
        return;
      }
      const batch = waiting.splice(0, size);
      running += 1;
      void (serverTakesBatches ? send(batch) : sendAlone(batch[0] as Waiting)).finally(() => {
        running -= 1;
        dispatch(false);
      });
    }
  }

  // One listener, however many uploads share a signal.
  const dropCancelled = (): void => dispatch(false);

  return async (described) => {
    const { options } = described;
    // In turn, since a browser has room for only so many hashers.
    const reading = lastReading.then(() => read(described));
    lastReading = reading.catch(() => undefined);
    const { transfer, bytes } = await reading;
    const idempotencyKey = options.idempotencyKey ?? (isRepeatable(options) ? undefined : randomKey());
    const fields = toJson({ ...transfer.declared, ...transfer.fields, idempotencyKey });
    transfer.report('uploading', 0);
    transfer.signal?.addEventListener('abort', dropCancelled);
    return new Promise((settle) => {
      waiting.push({ transfer, bytes, fields, settle });
      dispatch(false);
    });
  };
}
