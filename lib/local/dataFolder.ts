import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { syncFolder, writeAtomically } from './disk.ts';
import { tryLock } from './processLock.ts';

/** Makes the folder this process's own. Resolves to the function that gives it up. */
export async function claimDataFolder(dataDir: string): Promise<() => Promise<void>> {
  const advice = 'Choose another with the STRATA_DATA_DIR variable.';
  const lock = await mkdir(dataDir, { recursive: true, mode: 0o700 })
    .then(() => tryLock(path.join(dataDir, 'lock')))
    .catch((cause: unknown) => {
      throw new Error(`The data folder ${dataDir} cannot be written (${String(cause)}). ${advice}`, {
        cause,
      });
    });
  if ('release' in lock) return lock.release;
  throw new Error(
    `The data folder ${dataDir} is in use by another Strata, process ${lock.heldByPid}. ${advice}`,
  );
}

/** A random secret that is made on first use and stays the same from then on. */
export async function keptSecret(dataDir: string, name: string): Promise<string> {
  const file = path.join(dataDir, name);
  if (!existsSync(file)) {
    await writeAtomically(file, `${randomBytes(24).toString('hex')}\n`, { mode: 0o600 });
    await syncFolder(dataDir);
  }
  return (await readFile(file, 'utf8')).trim();
}
