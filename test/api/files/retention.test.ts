import { beforeEach, describe, expect, it } from 'vitest';
import { KB, MB, noise } from '../../fixtures/bytes.ts';
import { DAY, expectAfter, HOUR, iso, MINUTE, useApi } from '../support/api.ts';
import { body, data, inTurn, refusal, textOf } from '../support/http.ts';
import { history, metadata, paste, share, upload, versionPath } from '../support/uploads.ts';
import { accepted, EVERY_WAY } from '../support/ways.ts';

const CURVE = { min: 2 * HOUR, max: 10 * HOUR, maxSize: 2 * KB };
const api = useApi({ movableClock: true });
const pass = (ms) => api.stack.advanceClock(ms);
const restartWith = (retention) => api.stack.restart({ settings: { retention } });
let user;

beforeEach(async () => {
  user = await api.newUser();
});

const pastedExpiry = async (file) => iso(Number((await paste(user, file)).headers['x-expires']));

describe('by default', () => {
  it.each([0, MB, 4 * MB])('gives %d pasted bytes between 30 and 365 days by the curve', async (size) => {
    const life = 30 * DAY + 335 * DAY * (1 - size / (256 * MB)) ** 3;
    expectAfter(await pastedExpiry({ bytes: noise(size), expires: 24 * 1000 }), api.stack.now(), life);
  });

  it('applies the curve to nothing else', async () => {
    expect(await upload(user, { expiresAt: '2131-01-01T00:00:00.000Z' })).toMatchObject({
      expiresAt: '2131-01-01T00:00:00.000Z',
    });
    await refusal(api.admin.post('/api/admin/retention', { dryRun: false }), 409, 'RETENTION_NOT_ENFORCED');
  });
});

it('keeps a granted 24 h through a shorter re-post at 12 h and a lower maximum at 14 h', async () => {
  const first = await paste(user, { bytes: 'story', expires: 24 });
  const granted = { text: first.text, headers: { 'x-expires': first.headers['x-expires'] } };
  pass(12 * HOUR);
  expect(await paste(user, { bytes: 'story', expires: 6 })).toMatchObject(granted);
  pass(2 * HOUR);
  await restartWith({ enforce: true, min: HOUR, max: 8 * HOUR });
  const link = new URL(first.text).pathname;
  expect((await paste(user, { bytes: 'story' })).headers).toMatchObject(granted.headers);

  pass(Number(first.headers['x-expires']) - api.stack.now() - MINUTE);
  await api.prune();
  expect(await textOf(api.anonymous.get(link))).toBe('story');
  pass(MINUTE);
  await refusal(api.anonymous.get(link), 404);
});

describe('when it is turned on later', () => {
  async function applyToAll(request) {
    const total = { versions: 0, expireAtOnce: 0, batches: 0 };
    for (let cursor; cursor !== null; total.batches++) {
      const report = await body(api.admin.post('/api/admin/retention', { ...request, cursor, limit: 10 }));
      expect(report.dryRun).toBe(request.dryRun ?? true);
      total.versions += report.versions;
      total.expireAtOnce += report.expireAtOnce;
      cursor = report.nextCursor;
    }
    return total;
  }

  it('moves nothing until the admin applies it, in batches that are safe to repeat', async () => {
    await restartWith(CURVE);
    const old = await upload(user, { bytes: noise(2 * KB) });
    const dated = await upload(user, { expires: 1000 });
    const promised = await share(user, { expires: 1000 });
    pass(3 * HOUR);
    const young = await inTurn(5, () => upload(user, { bytes: noise(KB) }));
    await restartWith({ ...CURVE, enforce: true });

    const preview = await applyToAll({});
    expect(preview).toMatchObject({ versions: 6, expireAtOnce: 1 });
    expect(preview.batches).toBeGreaterThan(1);
    await body(api.admin.post('/api/admin/retention?dryRun=false'));
    await body(api.admin.post('/api/admin/retention?dryRun=true', { dryRun: false }));
    expect(await history(user, old.fileId)).toMatchObject([{ expiresAt: null }]);

    expect(await applyToAll({ dryRun: false })).toMatchObject({ versions: 6, expireAtOnce: 1 });
    expect(await applyToAll({ dryRun: false })).toMatchObject({ versions: 0, expireAtOnce: 0 });
    await refusal(user.get(versionPath(old)), 404);
    for (const { fileId, createdAt } of young)
      expectAfter((await metadata(user, fileId)).expiresAt, createdAt, 3 * HOUR);
    expect(await metadata(user, dated.fileId)).toMatchObject({ expiresAt: dated.expiresAt });
    expect(await metadata(user, promised.id)).toMatchObject({ expiresAt: promised.expiresAt });
  });
});

describe('when it is enforced', () => {
  const lifeOf = ({ createdAt, expiresAt }) => Date.parse(expiresAt) - Date.parse(createdAt);

  it('runs from max at no bytes to min at maxSize and beyond', async () => {
    await restartWith({ ...CURVE, enforce: true });
    for (const [size, hours] of [
      [0, 10],
      [KB, 3],
      [2 * KB, 2],
      [9 * KB, 2],
    ]) {
      expect(lifeOf(await upload(user, { bytes: noise(size) })), `${size} bytes`).toBe(hours * HOUR);
    }
  });

  it.each(EVERY_WAY)('lets an upload by %s shorten its life, never lengthen it', async (_, way) => {
    for (const [expires, hours] of [
      [undefined, 3],
      [100, 3],
      [1, 1],
    ]) {
      const { fileId } = await accepted(way, user, { bytes: noise(KB), expires });
      expectAfter((await metadata(user, fileId)).expiresAt, api.stack.now(), hours * HOUR);
    }
  });

  it("cuts an expiry change to the curve, counted from the version's creation", async () => {
    const { fileId, createdAt } = await upload(user, { bytes: noise(KB), expires: 2 });
    const path = `/api/files/${fileId}`;
    const end = iso(Date.parse(createdAt) + 3 * HOUR);
    pass(HOUR);
    for (const expiresAt of [null, api.in(DAY)]) {
      expect((await body(user.patch(`${path}/expiration`, { expiresAt }))).latestVersion.expiresAt).toBe(end);
      expect(await data(user.post(`${path}/expiry`, { expiresAt }))).toMatchObject({ expiresAt: end });
    }
    expect(await data(user.delete(`${path}/expiry`))).toMatchObject({ expiresAt: end });
  });

  it('gives a revert a life of its own', async () => {
    const first = await upload(user, { bytes: noise(KB) });
    pass(HOUR);
    expect(lifeOf(await body(user.post(`${versionPath(first)}/revert`)))).toBe(3 * HOUR);
  });
});
