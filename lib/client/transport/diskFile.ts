import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { MB } from '../../contract/limits.ts';
import { StrataError } from '../error.ts';
import type { DiskFile } from './platform.ts';

const CHUNK_BYTES = MB;

/** Two buffers take turns: one fills while the caller works on the other, and no garbage builds up. */
async function* readRange(path: string, start: number, end: number): AsyncGenerator<Uint8Array> {
  const handle = await open(path);
  const read = async (buffer: Buffer, position: number): Promise<Buffer> => {
    const { bytesRead } = await handle.read(buffer, 0, Math.min(buffer.length, end - position), position);
    return buffer.subarray(0, bytesRead);
  };
  const allocate = (): Buffer => Buffer.allocUnsafe(Math.min(CHUNK_BYTES, end - start));
  let filling = allocate();
  let spare = allocate();
  try {
    let next = read(filling, start);
    for (let position = start; position < end;) {
      const chunk = await next;
      if (chunk.length === 0) {
        throw new StrataError('SIZE_MISMATCH', 0, `${path} shrank while it was being read.`);
      }
      position += chunk.length;
      [filling, spare] = [spare, filling];
      next = read(filling, position);
      // Its failure is met at the top of the loop, if the caller gets that far.
      next.catch(() => undefined);
      yield chunk;
    }
  } finally {
    await handle.close();
  }
}

function range(path: string, start: number, end: number): DiskFile {
  return {
    name: basename(path),
    size: end - start,
    slice: (from, to) => range(path, Math.min(start + from, end), Math.min(start + to, end)),
    chunks: () => readRange(path, start, end),
  };
}

/** Names a file on disk for `upload`. It is read as needed, and there is nothing to close. */
export async function openFile(path: string): Promise<DiskFile> {
  const stats = await stat(path);
  if (!stats.isFile()) throw new StrataError('FILE_REQUIRED', 0, `${path} is not a regular file.`);
  const hasChanged = async (): Promise<boolean> => {
    const now = await stat(path);
    return now.ino !== stats.ino || now.ctimeMs !== stats.ctimeMs;
  };
  return { ...range(path, 0, stats.size), hasChanged };
}
