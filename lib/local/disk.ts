import { randomUUID } from 'node:crypto';
import { mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';

/**
 * Another process that reads `file` sees the old content or the new, never a part, with `flush` also after a power cut.
 * `place` gives the finished content its name.
 */
export async function writeAtomically(
  file: string,
  content: string | Uint8Array,
  { mode = 0o666, flush = true, place = rename } = {},
): Promise<void> {
  const temporary = `${file}.${randomUUID()}.tmp`;
  await mkdir(path.dirname(file), { recursive: true });
  try {
    await writeFile(temporary, content, { mode, flush });
    await place(temporary, file);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** Syncing a file does not save its name from a power cut. Windows has no such call for folders. */
export async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}
