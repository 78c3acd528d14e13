import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { setImmediate } from 'node:timers/promises';
import { MB } from '../../contract/limits.ts';
import { plural } from '../../wording/figures.ts';
import { CommandError } from '../failure.ts';

// Work on many files calls the disk synchronously: a trip to Node's thread pool costs more than such a call does.

interface HashedFile {
  readonly sha256: string;
  readonly stats: fs.BigIntStats;
}

/** Shared, as each piece is hashed before anything else can run. */
const buffer = Buffer.allocUnsafe(MB);

const changed = (): CommandError =>
  new CommandError('FILE_CHANGED', 'It changed while it was being read. Try again once it is at rest.');

/** The time of the last change, unlike that of the last modification, cannot be set back by a program. */
export function assertUnchanged(location: string, before: fs.BigIntStats): void {
  const now = fs.lstatSync(location, { bigint: true, throwIfNoEntry: false });
  const marks = ['ino', 'size', 'mtimeNs', 'ctimeNs'] as const;
  if (marks.some((mark) => now?.[mark] !== before[mark])) throw changed();
}

const EARLIEST_MS = Date.parse('0000-01-01T00:00:00Z');
const LATEST_MS = Date.parse('9999-12-31T23:59:59Z');

/** A disk can hold years that the API cannot, and no file should be refused for that. */
export const modifiedAtOf = ({ mtimeMs }: fs.BigIntStats): string =>
  new Date(Math.min(Math.max(Number(mtimeMs), EARLIEST_MS), LATEST_MS)).toISOString();

/** Says what is stored of a file that has been written to since `before`. Its mode or name changes no content. */
export function warningIfRewritten(
  location: string,
  before: fs.BigIntStats,
  { size, sha256 }: { readonly size: number; readonly sha256: string },
): string | undefined {
  let now: fs.BigIntStats;
  try {
    now = fs.statSync(location, { bigint: true });
  } catch {
    return undefined;
  }
  if (now.size === before.size && now.mtimeNs === before.mtimeNs) return undefined;
  return `It changed during the upload. The server has what was read: ${plural(size, 'byte')}, with SHA-256 ${sha256}.`;
}

const TURN_MS = 5;

let turnEndsAtMs = 0;
let pause: Promise<void> | undefined;

/** Now and then lets transfers and Ctrl-C in between such calls. */
function yieldToEventLoop(): Promise<void> | undefined {
  if (performance.now() < turnEndsAtMs) return undefined;
  pause ??= setImmediate().then(() => {
    pause = undefined;
    turnEndsAtMs = performance.now() + TURN_MS;
  });
  return pause;
}

/** Hashes a regular file, and fails rather than give the hash of a mix of two states. */
export async function hashFile(location: string, signal: AbortSignal): Promise<HashedFile> {
  // It may have become a link or a pipe since it was listed, and opening a pipe would wait for a writer.
  const file = fs.openSync(
    location,
    fs.constants.O_RDONLY | fs.constants.O_NOFOLLOW | fs.constants.O_NONBLOCK,
  );
  try {
    const stats = fs.fstatSync(file, { bigint: true });
    if (!stats.isFile()) throw changed();
    const hash = createHash('sha256');
    for (let left = Number(stats.size); left > 0;) {
      await yieldToEventLoop();
      signal.throwIfAborted();
      const bytesRead = fs.readSync(file, buffer);
      if (bytesRead === 0) throw changed();
      hash.update(buffer.subarray(0, bytesRead));
      left -= bytesRead;
    }
    assertUnchanged(location, stats);
    return { sha256: hash.digest('hex'), stats };
  } finally {
    fs.closeSync(file);
  }
}
