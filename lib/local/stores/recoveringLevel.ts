import { randomBytes } from 'node:crypto';
import { readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ClassicLevel } from 'classic-level';
import { hasCode } from '../listen.ts';
import { errorLine, infoLine, type Log } from '../log.ts';

/** The files that LevelDB reads and writes anew when it opens. */
const REPLAYED_FILE = /^(\d+\.log|MANIFEST-\d+)$/;
/** For its small files, and the first writes afterwards. */
const SPARE_BYTES = 256 * 1024;

export interface LevelOptions {
  log: Log;
  /** Called whenever the records may have changed. */
  onChange?: () => void;
}

export interface RecoveringLevel {
  /** Read it at any time, but write to it only inside `write`. */
  level: ClassicLevel;
  /** Runs `work` with no other writer. If it throws, what it wrote may still appear with the recovery. */
  write: (work: () => Promise<void>) => Promise<void>;
  /** Recovery closes LevelDB for a moment. This waits for that to end, or opens it again if it failed. */
  ready: () => Promise<void>;
  close: () => Promise<void>;
}

/**
 * After a failed append, LevelDB takes further writes and drops them when it next opens. After a failed
 * sync or compaction, it refuses them for good. Reopening cures both, so that comes before the next write.
 */
export async function openLevel(folder: string, { log, onChange }: LevelOptions): Promise<RecoveringLevel> {
  const level = new ClassicLevel(folder);
  await level.open().catch((error: unknown) => {
    if (!hasCode((error as Error).cause, 'LEVEL_LOCKED')) throw error;
    throw new Error(`Another Strata is using ${folder}. Stop it, or choose another data folder.`, {
      cause: error,
    });
  });
  let lastWrite: Promise<unknown> = Promise.resolve();
  let lastFailure: string | undefined;
  let isClosed = false;

  async function recover(): Promise<void> {
    await rehearseOpening(folder);
    await level.close();
    await level.open();
    lastFailure = undefined;
    log(infoLine(`The store in ${folder} has recovered, and takes writes again.`));
  }

  async function attempt(work: () => Promise<void>): Promise<void> {
    try {
      if (lastFailure) await recover();
      await work();
    } catch (cause) {
      const failure = String((cause as Error).cause ?? cause);
      if (failure !== lastFailure) {
        log(errorLine(`The store in ${folder} takes no writes until it has recovered. ${failure}`));
      }
      lastFailure = failure;
      throw new Error("The server's disk is full or failing; see its log", { cause });
    }
    onChange?.();
  }

  function write(work: () => Promise<void>): Promise<void> {
    if (isClosed) return Promise.reject(new Error('The store is closed'));
    const writing = lastWrite.then(() => attempt(work));
    lastWrite = writing.catch(() => undefined);
    return writing;
  }

  return {
    level,
    write,
    async ready() {
      if (level.status !== 'open') await write(() => Promise.resolve());
    },
    async close() {
      isClosed = true;
      await lastWrite;
      await level.close();
    },
  };
}

/**
 * Throws unless the disk can do what opening takes. A LevelDB that is left open still serves reads,
 * and one that cannot read its log while opening goes on without it.
 */
async function rehearseOpening(folder: string): Promise<void> {
  const names = (await readdir(folder)).filter((name) => REPLAYED_FILE.test(name));
  const contents = await Promise.all(names.map((name) => readFile(join(folder, name))));
  const copy = join(folder, 'rehearsal');
  try {
    await writeFile(copy, [...contents, randomBytes(SPARE_BYTES)], { flush: true });
  } finally {
    await rm(copy, { force: true });
  }
}
