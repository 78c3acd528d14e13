import { createHash } from 'node:crypto';
import { KB, LIMITS, MB } from '../contract/limits.ts';
import type { ReadRange } from './executable.ts';
import { ZIP_TAIL_BYTES } from './zipExtent.ts';

const HEAD_BYTES = 64 * KB;

/** A zip's directory is read in many small steps, which must not each be a request. */
const READ_AHEAD_BYTES = 4 * MB;

export interface ByteSource {
  readonly size: number;
  readonly chunks: AsyncIterable<Buffer> | Iterable<Buffer>;
  readonly fetchRange: ReadRange;
}

export interface Digest {
  readonly sha256: string;
  readonly head: Buffer;
  /** Serves what the pass kept, and fetches anything else. */
  readonly read: ReadRange;
}

interface Window {
  readonly start: number;
  readonly bytes: Buffer;
}

function windowedReader({ size, fetchRange }: ByteSource, kept: readonly Window[]): ReadRange {
  let fetched: Window = { start: 0, bytes: Buffer.alloc(0) };
  return async (start, end) => {
    let window = [...kept, fetched].find(
      (held) => held.start <= start && end <= held.start + held.bytes.length,
    );
    window ??= fetched = {
      start,
      bytes: await fetchRange(start, Math.min(size, Math.max(end, start + READ_AHEAD_BYTES))),
    };
    return window.bytes.subarray(start - window.start, end - window.start);
  };
}

/** Hashes in one pass, keeping the head and the tail, or all of a file small enough for the inflate check. */
export async function digest(source: ByteSource): Promise<Digest> {
  const hash = createHash('sha256');
  const tailBytes = source.size <= LIMITS.zipInflateBytes ? source.size : ZIP_TAIL_BYTES;
  const tailStart = source.size - tailBytes;
  const head = Buffer.alloc(Math.min(source.size, HEAD_BYTES));
  const tail = Buffer.alloc(tailBytes);

  let offset = 0;
  for await (const chunk of source.chunks) {
    hash.update(chunk);
    if (offset < head.length) chunk.copy(head, offset);
    if (offset + chunk.length > tailStart)
      chunk.copy(tail, Math.max(0, offset - tailStart), Math.max(0, tailStart - offset));
    offset += chunk.length;
  }
  if (offset !== source.size) throw new Error(`An object of ${source.size} bytes ended after ${offset}.`);

  const kept = [
    { start: 0, bytes: head },
    { start: tailStart, bytes: tail },
  ];
  return { sha256: hash.digest('hex'), head, read: windowedReader(source, kept) };
}
