import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { claimDataFolder } from '../../../lib/local/dataFolder.ts';
import { writeAtomically } from '../../../lib/local/disk.ts';
import { canInject, ERRORS, failCalls, limitFileSize, newFolder } from './diskFaults.ts';

describe.skipIf(!canInject)('the data folder', () => {
  it.each([
    ...ERRORS.flatMap((error) => [
      [error, 'sync', () => failCalls('fsync', error)],
      [error, 'rename', () => failCalls('/^rename', error)],
    ]),
    ['EFBIG', 'a short write', () => limitFileSize(2)],
  ])('keeps a file as it was, and no batch, after %s on %s', async (code, _, inject) => {
    const folder = await newFolder();
    const file = join(folder, 'file');
    await writeAtomically(file, 'old');
    await inject();

    await expect(writeAtomically(file, 'new')).rejects.toMatchObject({ code });

    expect(await readFile(file, 'utf8')).toBe('old');
    expect(await readdir(folder)).toEqual(['file']);
  });

  it('is left empty by a start that finds no room for the lock', async () => {
    const folder = await newFolder();
    limitFileSize(0);

    await expect(claimDataFolder(folder)).rejects.toThrow(/cannot be written/);

    expect(await readdir(folder)).toEqual([]);
  });
});
