import { createInflateRaw, inflateRawSync } from 'node:zlib';
import type { ZipSettings } from '../contract/environment.ts';
import { ApiError } from '../contract/errors.ts';
import { LIMITS, MB } from '../contract/limits.ts';
import type { ReadRange } from './executable.ts';
import { readZipDirectory } from './zipDirectory.ts';
import { findZip } from './zipExtent.ts';

const LOCAL_HEADER_BYTES = 30;
const DEFLATE = 8;

const OFFICE_TYPES = new Map([
  ['word/document.xml', 'application/vnd.openxmlformats-officedocument.wordprocessingml.document'],
  ['xl/workbook.xml', 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
  ['ppt/presentation.xml', 'application/vnd.openxmlformats-officedocument.presentationml.presentation'],
]);

interface Member {
  readonly offset: number;
  readonly packedBytes: number;
  readonly unpackedBytes: number;
  readonly canInflate: boolean;
}

const bomb = (cause: string, advice = 'Repack it, or upload its files instead.'): ApiError =>
  new ApiError('ZIP_BOMB', `This zip archive looks like a zip bomb: ${cause}. ${advice}`);

/** Sorted apart, the starts and ends of entries that do not overlap still pair up. */
function assertNoOverlap(starts: readonly number[], ends: readonly number[]): void {
  const sortedEnds = Float64Array.from(ends).sort();
  const overlaps = Float64Array.from(starts)
    .sort()
    .some((start, index) => start < (sortedEnds[index - 1] ?? 0));
  if (overlaps) throw bomb('its entries overlap');
}

/** Stops at the first byte too many. Damaged data is no bomb, since it stops an unpacker too. */
async function inflatesBeyond(packed: Buffer, limitBytes: number): Promise<boolean> {
  try {
    // Setting up a stream costs more than a small entry does, and an archive may hold 100,000 of them.
    if (limitBytes < MB)
      return inflateRawSync(packed, { maxOutputLength: limitBytes + 1 }).length > limitBytes;
    let total = 0;
    for await (const chunk of createInflateRaw({ chunkSize: MB / 4 }).end(packed) as AsyncIterable<Buffer>) {
      total += chunk.length;
      if (total > limitBytes) return true;
    }
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
  }
}

async function assertHonestSizes(members: readonly Member[], archive: Buffer): Promise<void> {
  for (const { offset, packedBytes, unpackedBytes, canInflate } of members) {
    if (!canInflate || offset + LOCAL_HEADER_BYTES > archive.length) continue;
    const start =
      offset + LOCAL_HEADER_BYTES + archive.readUInt16LE(offset + 26) + archive.readUInt16LE(offset + 28);
    if (await inflatesBeyond(archive.subarray(start, start + packedBytes), unpackedBytes)) {
      throw bomb('an entry unpacks to more than its directory declares');
    }
  }
}

/**
 * Refuses a zip bomb, whatever its name; without `limits`, any ratio passes.
 * Returns the Office type that the directory shows, if any.
 */
export async function checkZip(
  size: number,
  read: ReadRange,
  limits: ZipSettings | undefined,
): Promise<string | undefined> {
  const extent = await findZip(size, read);
  if (extent === undefined) return undefined;

  // An object for each of a million entries, in each check that prune runs at once, would not fit in 512 MB.
  const starts: number[] = [];
  const ends: number[] = [];
  const members: Member[] = [];
  let officeType: string | undefined;
  let totalBytes = 0;
  for await (const entry of readZipDirectory(extent, read)) {
    totalBytes += entry.uncompressedSize;
    if (limits && totalBytes > Math.max(limits.harmlessSize, limits.maxRatio * size)) {
      throw bomb(
        `it unpacks to over ${limits.maxRatio} times its size`,
        'If it is honest, pack it without compression (zip -0) or as a tar.gz, or ask an admin for the flag anyType.',
      );
    }
    if (starts.length === LIMITS.zipEntries) throw bomb(`it has over ${LIMITS.zipEntries} entries`);
    officeType ??= OFFICE_TYPES.get(entry.fileNameRaw.toString('latin1'));
    starts.push(entry.relativeOffsetOfLocalHeader);
    ends.push(entry.relativeOffsetOfLocalHeader + LOCAL_HEADER_BYTES + entry.compressedSize);
    if (size > LIMITS.zipInflateBytes) continue;
    members.push({
      offset: entry.relativeOffsetOfLocalHeader,
      packedBytes: entry.compressedSize,
      unpackedBytes: entry.uncompressedSize,
      canInflate: entry.compressionMethod === DEFLATE && !entry.isEncrypted(),
    });
  }
  assertNoOverlap(starts, ends);
  // Inflating only shows that the declared ratio is true, and is bounded by it.
  if (size <= LIMITS.zipInflateBytes && limits)
    await assertHonestSizes(members, await read(extent.start, extent.end));
  return officeType;
}
