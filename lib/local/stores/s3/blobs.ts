import { createHash, randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, open, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { finished, pipeline } from 'node:stream/promises';
import { syncFolder } from '../../disk.ts';
import { errorLine, type Log } from '../../log.ts';
import { type Database, recordKey, startingWith, type WriteBatch } from '../database.ts';

const BUFFER_BYTES = 1024 * 1024;

/** A file that never changes once it is written. */
export interface Blob {
  id: string;
  size: number;
  md5: string;
}

/** Adds to a batch the blobs that its records no longer refer to. */
type Release = (blobs: Blob[]) => void;

export interface Blobs {
  /** Streams `content` to a new blob, then commits the records that `refer` makes for it. */
  add: (
    content: AsyncIterable<Buffer>,
    refer: (blob: Blob, batch: WriteBatch, release: Release) => void,
  ) => Promise<Blob>;
  /** Commits a change to the records, then deletes the blobs that it released. */
  change: <Result>(work: (batch: WriteBatch, release: Release) => Result) => Promise<Result>;
  /** Sends bytes `start` up to `end` of the joined blobs. Releasing them meanwhile does not cut it short. */
  send: (blobs: Blob[], start: number, end: number, destination: Writable) => Promise<void>;
}

/**
 * A file is marked loose before it is created, and again by the commit that drops its last reference.
 * Loose files are deleted at start-up, so a crash at any point leaves no half object and no stray file.
 */
export async function openBlobs(folder: string, database: Database, sync: boolean, log: Log): Promise<Blobs> {
  const looseKey = (id: string): string => recordKey('loose', id);
  const downloads = new Set<Blob[]>();
  /** The files that may be loose. None of them is still being written. */
  const suspectIds = new Set(await database.list<string>(startingWith(looseKey(''))));
  const deleteFile = (id: string): Promise<void> => rm(join(folder, id), { force: true });

  /** The database logs its own failures, and a refused or abandoned upload is none. */
  function logDiskError(error: unknown): void {
    if (!(error instanceof Error && 'syscall' in error)) return;
    log(errorLine(`A file in ${folder} could not be written or deleted. ${String(error)}`));
  }

  /** It never throws, as the change before it stands. What it could not delete waits for the next sweep. */
  async function sweep(): Promise<void> {
    if (suspectIds.size === 0) return;
    const ids = [...suspectIds];
    suspectIds.clear();
    try {
      // Only a batch knows whether a commit that failed has landed.
      const looseIds = await database.write((batch) => ids.filter((id) => batch.get(looseKey(id))));
      const busyIds = new Set([...downloads].flat().map(({ id }) => id));
      for (const id of looseIds) if (busyIds.has(id)) suspectIds.add(id);
      const idleIds = looseIds.filter((id) => !busyIds.has(id));
      if (idleIds.length === 0) return;
      await Promise.all(idleIds.map(deleteFile));
      if (sync) await syncFolder(folder);
      await database.write((batch) => idleIds.map(looseKey).forEach(batch.delete));
    } catch (error) {
      for (const id of ids) suspectIds.add(id);
      logDiskError(error);
    }
  }

  const change: Blobs['change'] = async (work) => {
    const releasedIds: string[] = [];
    try {
      return await database.write((batch) => {
        const value = work(batch, (blobs) => releasedIds.push(...blobs.map(({ id }) => id)));
        for (const id of releasedIds) batch.put(looseKey(id), id);
        return value;
      });
    } finally {
      for (const id of releasedIds) suspectIds.add(id);
      await sweep();
    }
  };

  await mkdir(folder, { recursive: true });
  await sweep();

  return {
    change,
    async add(content, refer) {
      const id = randomUUID();
      const record = { mayHaveLanded: false };
      await database.write((batch) => batch.put(looseKey(id), id));
      try {
        const blob = { id, ...(await writeFile(join(folder, id), content, sync)) };
        if (sync) await syncFolder(folder);
        await change((batch, release) => {
          refer(blob, batch, release);
          batch.delete(looseKey(id));
          record.mayHaveLanded = true;
        });
        return blob;
      } catch (error) {
        logDiskError(error);
        // The sweep waits for the database to recover, which may need the room that this file takes.
        if (!record.mayHaveLanded) await deleteFile(id).catch(logDiskError);
        suspectIds.add(id);
        await sweep();
        throw error;
      }
    },
    async send(blobs, start, end, destination) {
      const download = [...blobs];
      downloads.add(download);
      try {
        await sendRange(folder, blobs, start, end, destination);
      } finally {
        downloads.delete(download);
        if (blobs.some(({ id }) => suspectIds.has(id))) await sweep();
      }
    },
  };
}

async function writeFile(
  path: string,
  content: AsyncIterable<Buffer>,
  flush: boolean,
): Promise<Omit<Blob, 'id'>> {
  const md5 = createHash('md5');
  const file = createWriteStream(path, { highWaterMark: BUFFER_BYTES, flush });
  const closed = new Promise<void>((resolve) => file.once('close', resolve));
  try {
    await pipeline(async function* () {
      for await (const chunk of content) {
        md5.update(chunk);
        yield chunk;
      }
    }, file);
  } finally {
    // A failed pipeline can return before the file has been opened, too early to delete it.
    await closed;
  }
  return { size: file.bytesWritten, md5: md5.digest('hex') };
}

/** One buffer serves throughout, as collecting a new one for each read costs more than the reading. */
async function sendRange(
  folder: string,
  blobs: Blob[],
  start: number,
  end: number,
  to: Writable,
): Promise<void> {
  const buffer = Buffer.allocUnsafe(Math.min(BUFFER_BYTES, end - start));
  // A write to a connection that has just broken may never call back.
  const closed = finished(to).catch(() => undefined);
  let offset = 0;
  for (const { id, size } of blobs) {
    const from = Math.max(start - offset, 0);
    const until = Math.min(end - offset, size);
    offset += size;
    if (from >= until) continue;
    const file = await open(join(folder, id));
    try {
      for (let at = from; at < until; at += buffer.length) {
        const { bytesRead } = await file.read(buffer, 0, Math.min(buffer.length, until - at), at);
        await Promise.race([closed, new Promise((done) => to.write(buffer.subarray(0, bytesRead), done))]);
        if (to.destroyed) return;
      }
    } finally {
      await file.close();
    }
  }
  to.end();
}
