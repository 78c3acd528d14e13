import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { openFile } from '../../lib/client/node.ts';
import { MB, noise, sha256 } from '../fixtures/bytes.ts';
import { partPut } from './faultyProxy.ts';
import { setUp } from './setUp.ts';

const { proxy, newUser } = await setUp({ settings: { maxUploadSize: 33 * MB } });
const dir = mkdtempSync(path.join(tmpdir(), 'strata-late-hash-'));
afterAll(() => rmSync(dir, { recursive: true }));

const DECLARE = /^POST \/api\/uploads\/\w+\/complete/;
const BYTES = noise(34 * MB);

function onDisk(size: number) {
  const file = path.join(dir, 'large.bin');
  const bytes = BYTES.subarray(0, size);
  writeFileSync(file, bytes);
  return { file, hash: sha256(bytes) };
}

describe.each([
  ['one PUT', 33 * MB],
  ['parts', 34 * MB],
])('a large upload in %s', (_way, size) => {
  test('is sent while it is hashed, unless the server may hold it', async () => {
    const { client } = await newUser();
    const { file, hash } = onDisk(size);
    const phases = new Set();
    proxy.fail(/^PUT/, 'cut');

    const uploaded = await client.upload(file, { onProgress: ({ phase }) => phases.add(phase) });

    expect([uploaded.sha256, ...phases]).toEqual([hash, 'uploading', 'checking']);
    proxy.reset();
    expect(await client.upload(file)).toMatchObject({ sha256: hash });
    expect(proxy.seen(/^PUT/)).toEqual([]);
  });

  test('makes no version of other bytes than it hashed, however late the hash is', async () => {
    const { client } = await newUser();
    const content = await openFile(onDisk(size).file);
    let reads = 0;
    let sentBytes = 0;
    // The first read of the whole is the hash's.
    const chunks = () => (reads++ === 0 ? content.slice(1, size) : content).chunks();
    proxy.fail(DECLARE, async () => {
      await expect.poll(() => sentBytes, { timeout: 30_000 }).toBeGreaterThanOrEqual(size - MB);
      return 'cut';
    });

    const upload = client.upload({ ...content, chunks }, { onProgress: ({ bytes }) => (sentBytes = bytes) });

    await expect(upload).rejects.toMatchObject({ code: 'CHECKSUM_MISMATCH' });
    expect(await client.me()).toMatchObject({ usedBytes: 0, reservedBytes: 0 });
  });

  test('hears of a bad expiry before it sends a byte', async () => {
    const { client } = await newUser();
    const upload = client.upload(onDisk(size).file, { expiresAt: '2001-01-01' });
    await expect(upload).rejects.toMatchObject({ code: 'INVALID_EXPIRY' });
    expect(proxy.seen(/^PUT/)).toEqual([]);
  });
});

test.each([
  [
    'the server does not keep the hash',
    () => proxy.fail(DECLARE, { answer: 409, body: '{"code":"UPLOAD_INCOMPLETE","error":"No bytes."}' }),
  ],
  [
    'the file is written to meanwhile',
    () => proxy.fail(/^POST \/api\/files\/upload/, () => void onDisk(33 * MB)),
  ],
])('it starts again with the hash first where %s', async (_when, arrange) => {
  const { client } = await newUser();
  const { file, hash } = onDisk(33 * MB);
  const phases = new Set();
  arrange();

  const uploaded = await client.upload(file, { onProgress: ({ phase }) => phases.add(phase) });

  expect([uploaded.sha256, ...phases]).toEqual([hash, 'uploading', 'hashing', 'checking']);
  expect(await client.me()).toMatchObject({ usedBytes: 33 * MB, reservedBytes: 0 });
});

test('an interrupted one resumes if its hash was declared, and is otherwise cancelled', async () => {
  const { client } = await newUser();
  const { file, hash } = onDisk(34 * MB);
  const controller = new AbortController();
  proxy.fail(DECLARE, () => (controller.abort('enough'), 'hang'));
  await expect(client.upload(file, { signal: controller.signal, keepPartsOnAbort: true })).rejects.toBe(
    'enough',
  );
  expect(await client.listUploads()).toEqual([]);

  proxy.reset();
  proxy.failAlways(/^POST \/api\/files\/chunks\/\w+\/complete/, { answer: 500 });
  await expect(client.upload(file)).rejects.toMatchObject({ status: 500 });
  proxy.reset();

  expect(await client.upload(file)).toMatchObject({ sha256: hash });
  expect(proxy.seen(partPut('\\d+'))).toEqual([]);
});
