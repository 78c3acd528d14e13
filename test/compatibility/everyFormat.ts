import path from 'node:path';
import { beforeEach, expect, test } from 'vitest';
import { DAY, HOUR, useApi } from '../api/support/api.ts';
import { body, data, refusal, statusOf, textOf } from '../api/support/http.ts';
import * as uploads from '../api/support/uploads.ts';
import { expectSound, expectSoundAfterPrune } from '../faults/support/audit.ts';
import { restoreSnapshot } from '../faults/support/snapshot.ts';
import { MB, sha256 } from '../fixtures/bytes.ts';
import { PASSWORD, readDump, SESSION_SECRET, tokenOf, withoutOrigin } from './dump.ts';

// A dump is what users' tables and buckets hold. If a test on one fails, mend the product and not the dump.

/** Declares the tests that every format's dump must pass, and gives what its own tests need. */
export async function testDump(name, { leftVersions, proxy = false }) {
  const dump = await readDump(path.join(import.meta.dirname, name));
  const { ids } = dump;

  const api = useApi({ movableClock: true, embedded: true, proxy });
  const as = (username) => ({ ...api.withToken(tokenOf(username)), username });
  const [alice, bob, admin] = ['alice', 'Bob', 'admin'].map(as);
  const latestText = (fileId) => textOf(alice.get(`/api/files/${fileId}`));

  // This also sets the clock to when the dump was made.
  beforeEach(() => restoreSnapshot(api.stack, dump));

  test('every read answers as it did then', async () => {
    for (const { username, path, status, body } of dump.answers) {
      // Messages are for people, and may be reworded.
      const expected = { status, body: status === 200 ? body : { code: body.code } };
      expect(withoutOrigin(await as(username).get(path), api.stack.url), path).toMatchObject(expected);
    }
  });

  test('a session works until its token is revoked', async () => {
    const browser = api.anonymous.with({
      cookie: `strata_session=${sha256(tokenOf('alice'))}.${SESSION_SECRET}`,
    });
    const [{ id }] = await body(browser.get('/api/tokens'));

    await body(alice.delete(`/api/tokens/${id}`));

    expect([await statusOf(browser.get('/api/me')), await statusOf(alice.get('/api/me'))]).toEqual([
      401, 401,
    ]);
  });

  test('a disabled user can be let back in, and a plan still holds', async () => {
    await body(admin.patch('/api/admin/users/disabled', { disabled: false }));

    await body(as('disabled').get('/api/me'));
    await refusal(uploads.postForm(bob, { bytes: 'x'.repeat(101) }), 413, 'FILE_TOO_LARGE');
  });

  const unlock = (password) => api.anonymous.post(`/api/files/${ids.locked}/download`, { password });

  test('a password unlocks the one download that is left', async () => {
    expect(await textOf(unlock(PASSWORD))).toBe('locked');
    await refusal(unlock(PASSWORD), 410);
  });

  test('nine wrong passwords are remembered', async () => {
    await refusal(unlock('wrong'), 401);
    await refusal(unlock(PASSWORD), 429);
  });

  test('a history goes on with the next number, by an editor, a revert or a hash', async () => {
    const fileId = ids.history;
    const [, bobs] = await uploads.history(alice, fileId);

    await uploads.upload(bob, { fileId, baseVersion: 4 });
    await body(alice.post(`${uploads.versionPath({ fileId, ...bobs })}/revert`));
    expect(await latestText(fileId)).toBe("Bob's draft");
    await body(
      alice.post('/api/files/upload', { fileId, filename: 'a.txt', size: 6, sha256: sha256('locked') }),
      201,
    );

    expect(await uploads.versionNumbers(alice, fileId)).toEqual([1, 3, 4, 5, 6, 7]);
    await expectSoundAfterPrune(api.stack, [alice, bob]);
  });

  test('versions expire on time, one after another', async () => {
    for (const step of [5, 4, 3, 2, 1, 0]) {
      expect(await latestText(ids.stairs)).toBe(`step ${step}`);
      api.stack.advanceClock(DAY);
    }
  });

  test('a suggestion is accepted with the expiry that it asked for, when the owner wants that', async () => {
    const version = await data(
      alice.post(`/api/files/${ids.open}/suggestions/${ids.suggestion}/accept`, { applyExpiry: true }),
    );

    expect(Date.parse(version.expiresAt) - Date.parse(version.createdAt)).toBe(2400 * HOUR);
    expect(await latestText(ids.open)).toBe('suggested');
  });

  test('a repeated paste and a repeated Idempotency-Key give the first answers', async () => {
    const pasted = await uploads.paste(bob, { bytes: 'pasted' });
    const keyed = await body(uploads.postForm(bob, { bytes: '' }, { 'idempotency-key': 'test-key' }), 201);

    expect([uploads.idInLink(pasted.text), keyed.fileId]).toEqual([ids.pasted, ids.keyed]);
  });

  test('open uploads can be resumed, completed and cancelled', async () => {
    const bytes = Buffer.from(`${'x'.repeat(5 * MB)}the last part`);
    const progress = await body(alice.get(`/api/files/chunks/${ids.chunks}`));
    const chunks = uploads.chunked(alice, progress, bytes);

    const file = await data(chunks.complete([...progress.parts, await chunks.putPart(1)]));
    await body(uploads.complete(alice, { uploadId: ids.landed }), 201);
    await body(alice.delete(`/api/uploads/${ids.waiting}`), 204);

    expect(file.sha256).toBe(sha256(bytes));
    expect(await latestText(ids.open)).toBe('not yet checked');
    for (const uploadId of [ids.toPath, ids.sent].filter(Boolean))
      await body(alice.delete(`/api/uploads/${uploadId}`), 204);
    expect(await body(alice.get('/api/me'))).toMatchObject({ reservedBytes: 0 });
  });

  test('one prune finishes what was left half done', async () => {
    api.stack.advanceClock(HOUR);

    expect(await api.stack.runSchedule()).toMatchObject({ versions: leftVersions, uploads: 0, more: false });

    expect(await latestText(ids.open)).toBe('not yet checked');
    await expectSound(api.stack, [alice, bob]);
    expect(await body(admin.post('/api/admin/check', { limit: 1000 }))).toMatchObject({ problems: [] });
  });

  test('nothing is left once the files are deleted and the rest has come due', async () => {
    for (const user of [alice, bob])
      for (const { fileId } of await body(user.get('/api/files')))
        await body(user.delete(`/api/files/${fileId}`));
    for (const { id } of await data(alice.get('/api/folders')))
      await body(alice.delete(`/api/folders/${id}`));

    for (const days of [31, 3]) {
      api.stack.advanceClock(days * DAY);
      await api.stack.expireItems();
      await api.stack.runSchedule();
    }

    const kinds = new Set((await api.stack.scanTable()).map(({ kind }) => kind));
    expect([...kinds].sort()).toEqual(['account', 'backfill', 'directory', 'token', 'usage']);
    expect([await api.objectKeys(), await api.stack.listMultipartUploads()]).toEqual([[], []]);
    await expectSound(api.stack, [alice, bob]);
  });

  return { api, dump, ids, alice, bob };
}
