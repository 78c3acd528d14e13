import { hash, randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { hasCode } from '../../client/error.ts';
import { LIFETIMES_MS } from '../../contract/limits.ts';

/** Runs one file's upload under its key. An earlier run's result that is not `isCurrent` is uploaded anew. */
type UploadOnce = <Result>(
  upload: (idempotencyKey: string) => Promise<Result>,
  isCurrent?: (result: Result) => Promise<boolean>,
) => Promise<Result>;

/**
 * Keeps each file's Idempotency-Key until its run has succeeded, so that running it again stores nothing twice.
 * The keys are random, since all senders of one upload request share theirs.
 */
export interface Journal {
  /** A path that is given twice is two uploads. */
  enter(path: string): UploadOnce;
  /** After this, the same command means another copy. */
  clear(): void;
}

const KEY = /^[\da-f-]{36}$/;

/** An upload goes ahead without its journal, at the risk of a duplicate. */
function ifPossible<Result>(use: (directory: string) => Result): Result | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  try {
    return use(join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'strata', 'uploads'));
  } catch {
    return undefined;
  }
}

function readKey(name: string): string | undefined {
  return ifPossible((directory) => KEY.exec(readFileSync(join(directory, name), 'utf8'))?.[0]);
}

function saveKey(name: string, key: string): string {
  ifPossible((directory) => writeFileSync(join(directory, name), key, { mode: 0o600 }));
  return key;
}

function prepare(directory: string): void {
  mkdirSync(directory, { recursive: true, mode: 0o700 });
  for (const name of readdirSync(directory)) {
    const path = join(directory, name);
    if (Date.now() - statSync(path).mtimeMs > LIFETIMES_MS.idempotencyKey) rmSync(path);
  }
}

/** `request` is all that makes two runs the same but for their files. Only its hash is stored. */
export function openJournal(request: object): Journal {
  ifPossible(prepare);
  const names = new Set<string>();
  const nameOf = (path: string, repeat: number): string => {
    const name = hash('sha256', JSON.stringify([request, resolve(path), repeat]));
    return names.has(name) ? nameOf(path, repeat + 1) : name;
  };
  return {
    enter(path) {
      const name = nameOf(path, 0);
      names.add(name);
      let key: string | undefined;
      return async (upload, isCurrent) => {
        key ??= readKey(name);
        if (key !== undefined) {
          try {
            // Saved again, as the server's day may begin only now.
            const result = await upload(saveKey(name, key));
            if (!isCurrent || (await isCurrent(result))) return result;
          } catch (error) {
            if (!hasCode(error, 'IDEMPOTENCY_KEY_REUSED')) throw error;
          }
        }
        key = saveKey(name, randomUUID());
        return upload(key);
      };
    },
    clear() {
      for (const name of names) ifPossible((directory) => rmSync(join(directory, name)));
    },
  };
}
