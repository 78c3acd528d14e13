import { beforeEach, describe, expect, it } from 'vitest';
import { sha256 } from '../../fixtures/bytes.ts';
import { DAY, eventually, HOUR, MINUTE, usage, useApi } from '../support/api.ts';
import { body, data, inTurn, range, refusal, textOf } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import {
  history,
  metadata,
  postForm,
  share,
  upload,
  versionNumbers,
  versionPath,
} from '../support/uploads.ts';

const api = useApi({ movableClock: true });
const pass = (ms) => api.stack.advanceClock(ms);
let user;
let newObjects;

beforeEach(async () => {
  newObjects = await api.watchBucket();
  user = await api.newUser();
});

const storedSizes = async () => (await newObjects()).map(({ size }) => size).sort();

describe('an expired version', () => {
  it('gives way to the one before it, with no clean-up', async () => {
    const { fileId } = await upload(user, { name: 'old.txt', bytes: 'old' });
    const brief = await upload(user, { fileId, name: 'new.txt', bytes: 'brief', expires: 1 });
    pass(HOUR - MINUTE);
    expect(await textOf(user.get(`/api/files/${fileId}`))).toBe('brief');
    pass(MINUTE);
    expect(await textOf(user.get(`/api/files/${fileId}`))).toBe('old');
    expect(await metadata(user, fileId)).toMatchObject({ name: 'old.txt', size: 3, expiresAt: null });
    expect(await body(user.get('/api/files'))).toMatchObject([{ filename: 'old.txt' }]);
    const path = versionPath(brief);
    for (const reply of [user.get(path), user.post(`${path}/revert`), user.delete(path)])
      await refusal(reply, 404);
    const changed = await body(user.patch(`/api/files/${fileId}/expiration`, { expiresAt: null }));
    expect(changed.latestVersion.versionNumber).toBe(1);
    expect(await upload(user, { fileId, baseVersion: 1 })).toMatchObject({ versionNumber: 3 });
  });

  it('takes the file with it when it is the last live one, though an upload is on its way', async () => {
    const { fileId } = await upload(user, { expiresAt: api.in(MINUTE) });
    const ticket = await uploads.openUpload(user, { fileId });
    pass(2 * MINUTE);
    expect((await uploads.putAndWait(user, ticket)).error).toMatchObject({ status: 404 });
    await refusal(postForm(user, { fileId }), 404);
  });

  it('lives on in a revert that was made in time', async () => {
    const brief = await upload(user, { bytes: 'brief', expires: 1 });
    await body(user.post(`${versionPath(brief)}/revert`));
    pass(2 * HOUR);
    await api.prune();
    expect(await textOf(user.get(`/api/files/${brief.fileId}`))).toBe('brief');
  });

  it('never lends its bytes to a new upload that then loses them', async () => {
    await upload(user, { bytes: 'brief', expires: 1 });
    pass(2 * HOUR);
    const again = { filename: 'a.txt', size: 5, sha256: sha256('brief') };
    const [{ json }] = await Promise.all([user.post('/api/files/upload', again), api.prune()]);
    const { fileId } = json.fileId ? json : (await uploads.putAndWait(user, json, 'brief')).result;
    await api.prune();
    expect(await textOf(user.get(`/api/files/${fileId}`))).toBe('brief');
  });
});

describe('a file of many versions', () => {
  const COUNT = 36;

  it.each([
    ['oldest first', (n) => n],
    ['newest first', (n) => COUNT + 1 - n],
    ['in a scattered order', (n) => ((n * 11) % COUNT) + 1],
    ['all but the first at once', (n) => (n === 1 ? COUNT : 2)],
  ])('shows exactly the live ones when they expire %s', async (_, hoursOf) => {
    let fileId;
    await inTurn(COUNT, async (n) => {
      ({ fileId } = await upload(user, { fileId, bytes: `${n}`, expires: hoursOf(n) }));
    });
    const path = `/api/files/${fileId}`;
    const lastExpiry = (await history(user, fileId))
      .map((it) => it.expiresAt)
      .sort()
      .at(-1);
    pass(HOUR / 2);
    for (const hours of range(7).map((step) => step * 5)) {
      pass(5 * HOUR);
      if (hours === 20) await api.prune();
      const live = range(COUNT).filter((n) => hoursOf(n) > hours);
      expect(await textOf(user.get(path)), `after ${hours} h`).toBe(`${live.at(-1)}`);
      expect(await versionNumbers(user, fileId)).toEqual(live);
      expect(await body(user.get('/api/files'))).toMatchObject([
        { latestVersion: { versionNumber: live.at(-1) } },
      ]);
      expect((await metadata(user, fileId)).expiresAt).toBe(lastExpiry);
    }
    pass(HOUR);
    await refusal(user.get(path), 404);
    await api.prune();
    await eventually(storedSizes).toEqual([]);
  });

  it('finds an older version again when a longer-lived one is deleted or cut short', async () => {
    const { fileId } = await upload(user, { bytes: 'ten', expires: 10 });
    await upload(user, { fileId, bytes: 'five', expires: 5 });
    const never = await upload(user, { fileId, bytes: 'never' });
    await upload(user, { fileId, bytes: 'cut short' });
    await body(user.patch(`/api/files/${fileId}/expiration`, { expiresAt: api.in(HOUR) }));
    await body(user.delete(versionPath(never)));
    for (const [hours, text] of [
      [0, 'cut short'],
      [2, 'five'],
      [4, 'ten'],
    ]) {
      pass(hours * HOUR);
      expect(await textOf(user.get(`/api/files/${fileId}`))).toBe(text);
    }
  });
});

describe("a whole file's expiry", () => {
  it('ends versions that have none of their own, and those that come later', async () => {
    const { id } = await share(user, { expires: 1 });
    const later = await upload(user, { fileId: id });
    expect(later.expiresAt).toBeNull();
    pass(HOUR);
    await refusal(user.get(versionPath(later)), 404);
    await refusal(user.delete(`/api/files/${id}/expiry`), 404);
    await api.prune();
    await eventually(storedSizes).toEqual([]);
    expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
  });

  it.each([
    ['cleared', (id) => user.delete(`/api/files/${id}/expiry`)],
    ['moved on', (id) => user.post(`/api/files/${id}/expiry`, { expiresAt: api.in(30 * DAY) })],
  ])('is forgotten by prune and by TTL once it is %s', async (_, extend) => {
    const file = await share(user, { bytes: 'kept', expires: 1 });
    await data(extend(file.id));
    pass(10 * DAY);
    await api.stack.expireItems();
    await api.prune();
    expect(await textOf(api.anonymous.get(file.downloadUrl))).toBe('kept');
  });
});

it("forgets a version's old expiry once it is cleared", async () => {
  const { fileId } = await upload(user, { bytes: 'kept', expires: 1 });
  await body(user.patch(`/api/files/${fileId}/expiration`, { expiresAt: null }));
  pass(10 * DAY);
  await api.stack.expireItems();
  await api.prune();
  expect(await textOf(user.get(`/api/files/${fileId}`))).toBe('kept');
});

it('counts hours from the commit, not from the start of the upload', async () => {
  const upload = await uploads.openChunks(user, { expires: 2 });
  pass(DAY);
  const file = await data(upload.complete(await upload.putAll()));
  expect(Date.parse(file.expiresAt) - api.stack.now()).toBeGreaterThan(2 * HOUR - MINUTE);
});

it("stops or starts an earlier version's own countdown", async () => {
  const first = await upload(user, { bytes: 'first', expires: 1 });
  const second = await upload(user, { fileId: first.fileId });
  await upload(user, { fileId: first.fileId, expires: 1 });
  const expire = (version, expiresAt) => user.patch(uploads.versionPath(version), { expiresAt });

  expect(await body(expire(first, null))).toMatchObject({ versionNumber: 1, expiresAt: null, endsAt: null });
  await body(expire(second, api.in(HOUR)));
  api.stack.advanceClock(2 * HOUR);
  await api.stack.expireItems();
  await api.prune();

  expect(await versionNumbers(user, first.fileId)).toEqual([1]);
  expect(await textOf(user.get(`/api/files/${first.fileId}`))).toBe('first');
  await refusal(expire(second, null), 404);
});
