import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type DiskFile, openFile, type Uploaded } from '../../client/node.ts';
import { modifiedAtOf, warningIfRewritten } from '../disk/localFile.ts';
import { badUsage } from '../failure.ts';
import { shellWord } from '../terminal/format.ts';

export const STANDARD_INPUT = '-';

interface Source {
  readonly content: DiskFile;
  /** Set for a pipe, which has no name worth keeping. */
  readonly piped?: { readonly sha256: string };
  /** These two are for a regular file. */
  readonly modifiedAt?: string;
  readonly warningFor?: (stored: Pick<Uploaded, 'size' | 'sha256'>) => string | undefined;
}

type Use<Result> = (source: Source) => Promise<Result>;

/** An upload declares its size before its first byte, so a pipe is first copied to a file. */
async function withSpooled<Result>(input: Readable, signal: AbortSignal, use: Use<Result>): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'strata-'));
  try {
    const path = join(folder, 'stdin');
    const hash = createHash('sha256');
    input.on('data', (chunk: Buffer) => hash.update(chunk));
    await pipeline(input, createWriteStream(path), { signal });
    return await use({ content: await openFile(path), piped: { sha256: hash.digest('hex') } });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

export async function withSource<Result>(
  path: string,
  signal: AbortSignal,
  use: Use<Result>,
): Promise<Result> {
  if (path === STANDARD_INPUT) return withSpooled(process.stdin, signal, use);
  const stats = await stat(path, { bigint: true });
  if (stats.isDirectory())
    throw badUsage(`${path} is a folder. To store all of it: strata push ${shellWord(path)}`);
  if (!stats.isFile()) return withSpooled(createReadStream(path), signal, use);
  return use({
    content: await openFile(path),
    modifiedAt: modifiedAtOf(stats),
    warningFor: (stored) => warningIfRewritten(path, stats, stored),
  });
}
