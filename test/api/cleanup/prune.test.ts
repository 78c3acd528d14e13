import { beforeEach, describe, expect, it, onTestFinished } from 'vitest';
import { MB, noise, sha256 } from '../../fixtures/bytes.ts';
import { pe } from '../../fixtures/programs.ts';
import { DAY, eventually, HOUR, MINUTE, usage, useApi } from '../support/api.ts';
import { body, bytesOf, data, inTurn, refusal, send, statusOf, textOf } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import {
  history,
  openChunks,
  openUpload,
  put,
  share,
  upload,
  uploadStatus,
  versionPath,
} from '../support/uploads.ts';

const api = useApi({ movableClock: true });
const pass = (ms) => api.stack.advanceClock(ms);
const NOTHING = { versions: 0, bytes: 0, uploads: 0, more: false };
let user;
let newObjects;

beforeEach(async () => {
  pass(10 * DAY);
  await api.prune();
  newObjects = await api.watchBucket();
  user = await api.newUser();
});

const storedSizes = async () => (await newObjects()).map(({ size }) => size).sort((a, b) => a - b);

function loseS3Events() {
  api.stack.events.drop('s3');
  onTestFinished(() => api.stack.events.release('s3'));
}

it('reports what is due in a dry run, then removes just that, once', async () => {
  await upload(user, { bytes: noise(100), expires: 1 });
  await upload(user, { bytes: noise(200), expires: 100 });
  await openUpload(user, { bytes: 'never sent' });
  expect(await api.prune()).toEqual(NOTHING);
  pass(4 * HOUR);

  const due = { versions: 1, bytes: 100, uploads: 1, more: false };
  expect(await api.prune({ dryRun: true })).toEqual(due);
  expect(await body(api.admin.post('/api/admin/prune?dryRun=true'))).toEqual(due);
  expect(await storedSizes()).toEqual([100, 200]);
  expect(await body(api.admin.post('/api/admin/prune'))).toEqual(due);
  await eventually(storedSizes).toEqual([200]);
  expect(await api.prune()).toEqual(NOTHING);
  expect(await usage(user)).toEqual({ usedBytes: 200, reservedBytes: 0 });
});

it('does the same work on its schedule', async () => {
  await upload(user, { expires: 1 });
  const { id } = await share(user, { expires: 1, allowSuggestions: true });
  await data(uploads.suggest(await api.newUser(), id));
  await (await openChunks(user)).putAll();
  pass(8 * DAY);
  await api.stack.runSchedule();
  await eventually(storedSizes).toEqual([]);
  expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
  expect(await api.stack.listMultipartUploads()).toEqual([]);
});

it('frees each thing once when several prunes run at once', async () => {
  await upload(user, { bytes: noise(7) });
  await inTurn(12, (n) => upload(user, { bytes: `twins ${n % 6}`, expires: 1 }));
  pass(2 * HOUR);
  await Promise.all([api.prune(), api.prune(), api.stack.runSchedule()]);
  await eventually(storedSizes).toEqual([7]);
  expect(await usage(user)).toEqual({ usedBytes: 7, reservedBytes: 0 });
});

describe('an unfinished upload', () => {
  it('is abandoned after three hours, and its status says so', async () => {
    const ticket = await openUpload(user);
    pass(3 * HOUR + MINUTE);
    await api.prune();
    expect((await uploadStatus(user, ticket)).error).toMatchObject({ status: 410, code: 'UPLOAD_ABANDONED' });
    await refusal(uploads.complete(user, ticket), 410);
  });

  it('can be resumed in chunks for seven days, long after its URLs expired', async () => {
    const bytes = noise(5 * MB + 1);
    const resumed = await openChunks(user, { bytes });
    const forgotten = await openChunks(user);
    const first = await resumed.putPart(1);
    const { url } = await body(user.get(`${resumed.path}/part/2`));
    pass(7 * DAY - HOUR);
    await api.prune();
    expect(await statusOf(send('PUT', url, { body: resumed.slice(2) }))).toBe(403);
    const file = await data(resumed.complete([first, await resumed.putPart(2)]));
    expect(file.sha256).toBe(sha256(bytes));

    pass(2 * HOUR);
    expect(await statusOf(user.get(`${forgotten.path}/part/1`))).toBe(404);
    expect(await body(user.get('/api/uploads'))).toEqual([]);
  });
});

describe('when events are lost', () => {
  it.each([
    ['an admin', () => api.prune()],
    ['the schedule', () => api.stack.runSchedule()],
  ])('has uploads validated when %s prunes', async (_, prune) => {
    loseS3Events();
    const tickets = [await openUpload(user, { bytes: 'late' }), await openUpload(user, { bytes: pe() })];
    for (const ticket of tickets) await body(put(ticket, ticket.bytes));
    await api.stack.settle();
    expect(await uploadStatus(user, tickets[0])).toMatchObject({ status: 'pending' });
    pass(15 * MINUTE);
    await prune();
    const [good, bad] = await Promise.all(tickets.map((ticket) => uploads.verdict(user, ticket)));
    expect(await textOf(user.get(versionPath(good.result)))).toBe('late');
    expect(bad.error).toMatchObject({ code: 'EXECUTABLE' });
    await eventually(storedSizes).toEqual([4]);
  });

  it('keeps bytes that arrived, however late the prune comes', async () => {
    loseS3Events();
    const ticket = await openUpload(user);
    await body(put(ticket, ticket.bytes));
    pass(DAY);
    await api.prune();
    expect(await uploads.verdict(user, ticket)).toMatchObject({ status: 'ready' });
  });

  it('gives the verdict through complete', async () => {
    loseS3Events();
    const good = await openUpload(user);
    const bad = await openUpload(user, { bytes: pe() });
    for (const ticket of [good, bad]) await body(put(ticket, ticket.bytes));
    await body(uploads.complete(user, good), 201);
    await refusal(uploads.complete(user, bad), 415, 'EXECUTABLE');
  });

  it("deletes what the stream's function never heard of", async () => {
    const { fileId } = await upload(user);
    await inTurn(25, () => upload(user, { fileId }));
    await api.stack.settle();
    api.stack.events.drop('stream');
    onTestFinished(() => api.stack.events.release('stream'));
    await body(user.delete(`/api/files/${fileId}`));
    pass(15 * MINUTE);
    await api.stack.runSchedule();
    await eventually(storedSizes).toEqual([]);
    expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
  });
});

it('leaves exactly the live content after a mixed run, and usedBytes agrees', async () => {
  const other = await api.newUser();
  const content = Object.fromEntries(Array.from({ length: 12 }, (_, n) => [100 + n, noise(100 + n)]));
  const presigned = async (by, file) => (await uploads.putAndWait(by, await openUpload(by, file))).result;

  const kept = await upload(user, { bytes: content[100], expires: 1 });
  const { fileId } = kept;
  await presigned(user, { fileId, bytes: content[101], expires: 2 });
  await body(user.post(`${versionPath(kept)}/revert`));
  await body(user.delete(versionPath(await upload(user, { fileId, bytes: content[102] }))));
  await uploads.grant(user, fileId, other, 'EDITOR');
  await presigned(other, { fileId, bytes: content[103] });
  await upload(user, {
    fileId: (await share(user, { bytes: content[104], expires: 3 })).id,
    bytes: content[103],
  });
  await body(uploads.paste(other, { bytes: content[100], expires: 1 }));
  await body(uploads.paste(other, { bytes: content[105] }));
  await body(other.delete(`/api/files/${(await presigned(other, { bytes: content[106] })).fileId}`));
  await presigned(other, { bytes: pe() });
  await openUpload(user, { bytes: content[107] });
  await (await openChunks(other, { bytes: content[108] })).putAll();
  pass(8 * DAY);
  const open = await openChunks(user, { bytes: content[109] });
  const parts = await open.putAll();

  expect(await api.prune()).toMatchObject({ uploads: 2, more: false });
  expect(await storedSizes()).toEqual([100, 103, 105]);
  expect(await api.stack.listMultipartUploads()).toHaveLength(1);
  expect(await usage(user)).toEqual({ usedBytes: 203, reservedBytes: 109 });
  expect(await usage(other)).toEqual({ usedBytes: 105, reservedBytes: 0 });
  for (const version of await history(user, fileId)) {
    expect(await bytesOf(user.get(versionPath({ fileId, ...version })))).toEqual(content[version.size]);
  }
  await data(open.complete(parts));
});
