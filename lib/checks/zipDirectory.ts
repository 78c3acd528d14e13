import { type Entry, fromRandomAccessReaderPromise, RandomAccessReader } from 'yauzl';
import type { ReadRange } from './executable.ts';
import { END_RECORD_BYTES, type ZipExtent } from './zipExtent.ts';

const DIRECTORY_HEADER = 0x02014b50;
const DIRECTORY_HEADER_BYTES = 46;
const STRONG_ENCRYPTION_FLAG = 0x40;

/** A failure to fetch bytes, which must not pass for a fault in the archive. */
class ReadFailure extends Error {}

class RangeReader extends RandomAccessReader {}

/** Hides two things that make yauzl give up where an unpacker would go on. */
function tolerate(bytes: Buffer, endsArchive: boolean): void {
  // The extent leaves out the archive's comment.
  if (endsArchive && bytes.length >= END_RECORD_BYTES) bytes.writeUInt16LE(0, bytes.length - 2);
  if (bytes.length === DIRECTORY_HEADER_BYTES && bytes.readUInt32LE(0) === DIRECTORY_HEADER) {
    bytes.writeUInt16LE(bytes.readUInt16LE(8) & ~STRONG_ENCRYPTION_FLAG, 8);
  }
}

/** yauzl reads a directory through `read` alone. */
function readerOf(extent: ZipExtent, readRange: ReadRange): RandomAccessReader {
  const read: RandomAccessReader['read'] = (into, offset, length, position, done) => {
    const start = extent.start + position;
    if (start + length > extent.end) {
      queueMicrotask(() => done(new Error('The directory points outside the archive.')));
      return;
    }
    readRange(start, start + length).then(
      (bytes) => {
        bytes.copy(into, offset);
        tolerate(into.subarray(offset, offset + length), start + length === extent.end);
        done(null);
      },
      (cause: unknown) => done(new ReadFailure('The archive could not be fetched.', { cause })),
    );
  };
  return Object.assign(new RangeReader(), { read });
}

/** Yields a zip's entries as far as its directory can be read: a damaged archive is still a file to keep. */
export async function* readZipDirectory(extent: ZipExtent, read: ReadRange): AsyncGenerator<Entry> {
  const options = { decodeStrings: false, validateEntrySizes: false, lazyEntries: true };
  try {
    const zip = await fromRandomAccessReaderPromise(
      readerOf(extent, read),
      extent.end - extent.start,
      options,
    );
    yield* zip.eachEntry();
  } catch (error) {
    if (error instanceof ReadFailure) throw error.cause;
  }
}
