import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openDatabase } from '../../../lib/local/stores/database.ts';
import { range } from '../support.ts';
import { canInject, ERRORS, failCalls, limitFileSize, logFile, newFolder, newLog } from './diskFaults.ts';

const FAILURE = /disk is full or failing/;

async function open(folder) {
  const { log, levels } = newLog();
  const database = await openDatabase(folder, true, { log });
  onTestFinished(database.close);
  const put = (key, padding) => database.write((batch) => batch.put(key, { key, padding }));
  async function keysAfterRestart() {
    await database.close();
    return (await (await open(folder)).database.list({})).map(({ key }) => key);
  }
  return { database, put, levels, keysAfterRestart };
}

async function failOneWrite(put) {
  const cure = limitFileSize(0);
  await expect(put('failed')).rejects.toThrow(FAILURE);
  cure();
}

/** The names that LevelDB may give its next files of one kind. */
const numbered = (folder, pattern) =>
  range(20).map((number) => join(folder, pattern.replace('#', String(number).padStart(6, '0'))));

describe.skipIf(!canInject)('the database', () => {
  it.each(ERRORS)('recovers from %s in a compaction', async (error) => {
    const folder = await newFolder();
    const { database, put, levels, keysAfterRestart } = await open(folder);
    const acknowledged = [];
    const cure = await failCalls('write', error, numbered(folder, '#.ldb'));
    const fill = async () => {
      for (const key of range(20).map((index) => `k${index + 10}`)) {
        await put(key, randomBytes(500_000).toString('hex'));
        acknowledged.push(key);
      }
    };

    await expect(fill()).rejects.toThrow(FAILURE);
    expect(database.get('k10').key).toBe('k10');
    await cure();
    await put('later');

    expect(levels()).toEqual(['ERROR', 'INFO']);
    expect(await keysAfterRestart()).toEqual([...acknowledged, 'later']);
  });

  describe.each(ERRORS)('whose reopening meets %s', (error) => {
    it.each([
      ['writing a table', 'write', '#.ldb'],
      ['syncing a table', 'fdatasync', '#.ldb'],
      ['creating a log', 'openat', '000006.log'],
      ['writing the manifest', 'write', 'MANIFEST-#'],
      ['switching to the manifest', '/^rename', '#.dbtmp'],
    ])('in %s is opened by the next read', async (_, calls, pattern) => {
      const folder = await newFolder();
      const { database, put, levels, keysAfterRestart } = await open(folder);
      await put('earlier');
      await failOneWrite(put);
      const cure = await failCalls(calls, error, numbered(folder, pattern));

      await expect(put('refused')).rejects.toThrow(FAILURE);
      await expect(database.ready()).rejects.toThrow(FAILURE);
      await cure();
      await database.ready();

      expect(database.get('earlier')).toEqual({ key: 'earlier' });
      await put('later');
      expect(levels()).toEqual(['ERROR', 'INFO']);
      expect(await keysAfterRestart()).toEqual(['earlier', 'later']);
    });
  });

  it('is not reopened while its log cannot be read', async () => {
    const folder = await newFolder();
    const { put, keysAfterRestart } = await open(folder);
    await put('earlier');
    await failOneWrite(put);
    const cure = await failCalls('read', 'EIO', [logFile(folder)]);

    await expect(put('refused')).rejects.toThrow(FAILURE);
    await cure();
    await put('later');

    expect(await keysAfterRestart()).toEqual(['earlier', 'later']);
  });

  it('fails a read that a recovery cuts short, and does not end it early', async () => {
    const { database, put } = await open(await newFolder());
    await Promise.all(['a', 'b', 'c'].map((key) => put(key)));
    const values = database.values({});
    await values.next();

    await failOneWrite(put);
    await put('later');

    await expect(values.next()).rejects.toMatchObject({ code: 'LEVEL_ITERATOR_NOT_OPEN' });
  });

  it('stays closed once it is closed, although it had yet to recover', async () => {
    const { database, put, keysAfterRestart } = await open(await newFolder());
    await failOneWrite(put);
    await database.close();

    await expect(put('late')).rejects.toThrow('The store is closed');
    expect(await keysAfterRestart()).toEqual([]);
  });
});
