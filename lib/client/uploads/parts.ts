import pMap from 'p-map';
import { LIFETIMES_MS } from '../../contract/limits.ts';
import type { ChunkedProgress, StoredPart } from '../../contract/uploads/responses.ts';
import { StrataError } from '../error.ts';
import { putToBucket } from '../transport/bucket.ts';
import { retryWithFreshUrl, type Transfer } from './transfer.ts';

/** Browsers open six connections to a host; this leaves room for previews. */
const PARALLEL_PARTS = 4;
const PARTS_PER_SIGNING = 100;
const URL_FRESH_MS = LIFETIMES_MS.uploadUrl / 2;

type SentPart = Pick<StoredPart, 'PartNumber' | 'ETag'>;

interface SignedRange {
  readonly first: number;
  readonly last: number;
  readonly signedAtMs: number;
  readonly answer: Promise<ChunkedProgress>;
}

/** Hands out part URLs from one shared answer, so that signing takes few of the account's function slots. */
function partSigner(
  { connection }: Transfer,
  uploadId: string,
  partCount: number,
): (partNumber: number, renew: boolean) => Promise<string> {
  let range: SignedRange | undefined;
  return async (partNumber, renew) => {
    const fresh = range && !renew && Date.now() - range.signedAtMs < URL_FRESH_MS;
    if (!range || !fresh || partNumber < range.first || partNumber > range.last) {
      const last = Math.min(partNumber + PARTS_PER_SIGNING - 1, partCount);
      const answer = connection.body('getChunks', { uploadId, query: { sign: `${partNumber}-${last}` } });
      range = { first: partNumber, last, signedAtMs: Date.now(), answer };
    }
    const signed = (await range.answer).urls?.find((part) => part.partNumber === partNumber);
    if (!signed) throw new StrataError('UNEXPECTED_RESPONSE', 200, `Part ${partNumber} was not signed.`);
    return signed.url;
  };
}

/** Sends the parts that the bucket lacks, and returns the list of them all. */
export async function sendParts(outer: Transfer, upload: ChunkedProgress): Promise<SentPart[]> {
  // The first part to fail for good stops the others.
  const stop = new AbortController();
  const signal = outer.signal ? AbortSignal.any([outer.signal, stop.signal]) : stop.signal;
  const transfer = { ...outer, signal, connection: outer.connection.forTransfer(signal) };
  const { connection, content, report } = transfer;
  const { uploadId, partSize } = upload;

  const partCount = Math.ceil(content.size / partSize);
  const lengthOf = (partNumber: number): number =>
    Math.min(partSize, content.size - (partNumber - 1) * partSize);
  const held = upload.parts.filter((part) => part.Size === lengthOf(part.PartNumber));
  const parts: SentPart[] = held.map(({ PartNumber, ETag }) => ({ PartNumber, ETag }));
  const heldNumbers = new Set(held.map((part) => part.PartNumber));
  const partNumbers = Array.from({ length: partCount }, (_, index) => index + 1);
  const missing = partNumbers.filter((partNumber) => !heldNumbers.has(partNumber));

  const sign = partSigner(transfer, uploadId, partCount);
  let sentBytes = held.reduce((sum, part) => sum + part.Size, 0);
  report('uploading', sentBytes);

  async function sendPart(partNumber: number): Promise<void> {
    const body = content.slice((partNumber - 1) * partSize, partNumber * partSize);
    let countedBytes = 0;
    const onSent = (bytes: number): void => {
      sentBytes += bytes - countedBytes;
      countedBytes = bytes;
      report('uploading', sentBytes);
    };
    const ETag = await retryWithFreshUrl(
      transfer,
      (isRetry) => sign(partNumber, isRetry),
      (url) => putToBucket(connection.platform, { url, headers: {}, body, signal, onSent }),
    );
    if (ETag === undefined) {
      throw new StrataError('STORAGE_ERROR', 200, "The bucket's CORS rules hide the ETag header.");
    }
    onSent(body.size);
    parts.push({ PartNumber: partNumber, ETag });
  }

  const fail = (error: unknown): void => stop.abort(error);
  await pMap(missing, (partNumber) => sendPart(partNumber).catch(fail), { concurrency: PARALLEL_PARTS });
  signal.throwIfAborted();
  return parts;
}
