import { link, readFile, rm } from 'node:fs/promises';
import { createServer } from 'node:net';
import { writeAtomically } from './disk.ts';
import { hasCode, listenOnLoopback } from './listen.ts';

interface Holder {
  readonly pid: number;
  /** Held open by the holder. Process ids alone mislead, as they repeat after a reboot or in a container. */
  readonly port: number;
}

export type LockResult = { readonly release: () => Promise<void> } | { readonly heldByPid: number };

/** Takes a lock that ends with this process, however that ends. */
export async function tryLock(file: string): Promise<LockResult> {
  const witness = createServer((socket) => socket.destroy()).unref();
  const self: Holder = { pid: process.pid, port: await listenOnLoopback(witness, 0) };

  while (!(await create(file, JSON.stringify(self)))) {
    const content = await readIfPresent(file);
    if (content === undefined) continue;
    const holder = parseHolder(content);
    if (holder && holder.port !== self.port && (await isAlive(holder))) {
      witness.close();
      return { heldByPid: holder.pid };
    }
    if ((await readIfPresent(file)) === content) await rm(file, { force: true });
  }

  return {
    async release() {
      await rm(file, { force: true });
      witness.close();
    },
  };
}

/** A hard link appears with its content whole, and fails if the name is taken. */
const create = (file: string, content: string): Promise<boolean | undefined> =>
  writeAtomically(file, content, { flush: false, place: link }).then(() => true, ignoring('EEXIST'));

const readIfPresent = (file: string): Promise<string | undefined> =>
  readFile(file, 'utf8').catch(ignoring('ENOENT'));

const ignoring =
  (code: string) =>
  (error: unknown): undefined => {
    if (!hasCode(error, code)) throw error;
  };

/** A power cut can leave the file empty. */
const parseHolder = (content: string): Holder | undefined =>
  content.endsWith('}') ? (JSON.parse(content) as Holder) : undefined;

async function isAlive({ pid, port }: Holder): Promise<boolean> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (hasCode(error, 'ESRCH')) return false;
  }
  const probe = createServer();
  try {
    await listenOnLoopback(probe, port);
    probe.close();
    return false;
  } catch {
    return true;
  }
}
