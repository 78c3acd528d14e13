import { beforeEach, expect, it } from 'vitest';
import { sha256 } from '../../fixtures/bytes.ts';
import { DAY, eventually, expectAfter, HOUR, usage, useApi } from '../support/api.ts';
import { atOnce, body, data, refusal, savedName, tally, textOf } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { share, suggest, upload, versionNumbers } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;
let author;
let file;
let path;
let newObjects;

beforeEach(async () => {
  newObjects = await api.watchBucket();
  [owner, author] = [await api.newUser({ quota: 100 }), await api.newUser()];
  file = await share(owner, { bytes: 'one', allowSuggestions: true });
  path = `/api/files/${file.id}/suggestions`;
});

const propose = (fields) => data(suggest(author, file.id, { bytes: 'idea', ...fields }));
const accept = ({ id }, fields?) => owner.post(`${path}/${id}/accept`, fields);
const usedBytes = async () => [(await usage(owner)).usedBytes, (await usage(author)).usedBytes];
const storedSizes = async () => (await newObjects()).map(({ size }) => size).sort();

it("keeps a suggestion out of the history, on its author's quota", async () => {
  const suggestion = await propose({ name: 'better.txt', message: 'Fixes a typo: ü\nand more' });
  expect(suggestion).toMatchObject({
    author: author.username,
    filename: 'better.txt',
    sha256: sha256('idea'),
  });
  expect(suggestion.message).toMatch(/^Fixes a typo: ü\r?\nand more$/);
  expectAfter(suggestion.expiresAt, suggestion.createdAt, 30 * DAY);
  for (const user of [owner, author]) {
    expect(await data(user.get(path))).toEqual([{ ...suggestion, outdated: false }]);
    expect(await textOf(user.get(`${path}/${suggestion.id}`))).toBe('idea');
  }
  expect(await versionNumbers(owner, file.id)).toEqual([1]);
  expect(await textOf(api.anonymous.get(file.downloadUrl))).toBe('one');
  expect(await body(owner.get('/api/files'))).toMatchObject([{ waitingSuggestions: 1 }]);
  expect(await usedBytes()).toEqual([3, 4]);
});

it("makes it a version on the owner's quota when the owner accepts it", async () => {
  const suggestion = await propose();
  await refusal(author.post(`${path}/${suggestion.id}/accept`), 403);
  const version = { fileId: file.id, versionNumber: 2, createdBy: author.username, expiresAt: null };
  expect(await data(accept(suggestion))).toMatchObject(version);
  expect(await data(owner.get(path))).toEqual([]);
  expect(await body(owner.get('/api/files'))).toMatchObject([{ waitingSuggestions: 0 }]);
  await eventually(usedBytes).toEqual([7, 0]);
  api.stack.advanceClock(40 * DAY);
  await api.prune();
  expect(await textOf(api.anonymous.get(file.downloadUrl))).toBe('idea');
});

it('makes one version when it is accepted several times at once', async () => {
  const suggestion = await propose();
  expect(tally(await atOnce(4, () => accept(suggestion)))).toEqual({ 200: 1, 404: 3 });
  expect(await versionNumbers(owner, file.id)).toEqual([1, 2]);
  await eventually(usedBytes).toEqual([7, 0]);
});

it('keeps one copy when the owner already has the bytes', async () => {
  await data(accept(await propose({ bytes: 'one' })));
  await eventually(storedSizes).toEqual([3]);
  expect(await usedBytes()).toEqual([3, 0]);
  expect(await textOf(owner.get(file.downloadUrl))).toBe('one');
});

it("shares no bytes with the author's own files", async () => {
  const own = await upload(author, { bytes: 'idea' });
  await data(accept(await propose()));
  await body(author.delete(`/api/files/${own.fileId}`));
  await eventually(storedSizes).toEqual([3, 4]);
  expect(await textOf(owner.get(file.downloadUrl))).toBe('idea');
});

it('takes a presigned suggestion, whose verdict is the suggestion', async () => {
  const ticket = await uploads.openUpload(
    author,
    { bytes: 'one', sha256: sha256('one'), message: 'Hi' },
    path,
  );
  await body(uploads.put(ticket, ticket.bytes));
  const suggestion = await body(uploads.complete(author, ticket), 201);
  expect(await data(owner.get(path))).toEqual([{ ...suggestion, outdated: false, message: 'Hi' }]);
});

it("keeps a suggestion that the owner's quota has no room for yet", async () => {
  await refusal(accept(await propose({ bytes: 'x'.repeat(98) })), 413, 'QUOTA_EXCEEDED');
  expect(await data(owner.get(path))).toHaveLength(1);
});

it('refuses a suggestion that is based on an older version', async () => {
  await upload(owner, { fileId: file.id });
  await refusal(suggest(author, file.id, { baseVersion: 1 }), 409, 'VERSION_CONFLICT');
});

it('rejects an open suggestion once suggestions are turned off', async () => {
  const ticket = await uploads.openUpload(author, {}, path);
  await data(owner.patch(`/api/files/${file.id}`, { allowSuggestions: false }));
  expect((await uploads.putAndWait(author, ticket)).error).toMatchObject({ status: 403 });
});

it('needs only the role, where the switch is for everyone else', async () => {
  await uploads.change(owner, file.id, { allowSuggestions: false });
  await uploads.grant(owner, file.id, author, 'VIEWER');
  expect(await refusal(suggest(author, file.id), 403)).toMatch(/SUGGESTER.*allowSuggestions/);

  await uploads.grant(owner, file.id, author, 'SUGGESTER');
  expect(await propose()).toMatchObject({ author: author.username });
});

it("shows the author's expiry, and applies it only when the owner asks", async () => {
  const ignored = await propose({ expires: 1 });
  const applied = await propose({ expires: 1 });
  for (const { requestedExpiresAt } of await data(owner.get(path)))
    expectAfter(requestedExpiresAt, api.stack.now(), HOUR);

  expect(await data(accept(ignored))).toMatchObject({ expiresAt: null, endsAt: null });
  await refusal(accept(applied, { applyExpiry: true, expires: 2 }), 400, 'INVALID_EXPIRY');
  expectAfter((await data(accept(applied, { applyExpiry: true }))).expiresAt, api.stack.now(), HOUR);
});

it('warns the owner of a suggestion that was made on an older version', async () => {
  const first = await propose();
  const second = await propose();
  expect(await data(accept(first, { baseVersion: 1 }))).not.toHaveProperty('warning');

  expect(await data(owner.get(path))).toMatchObject([{ baseVersion: 1, outdated: true }]);
  await refusal(accept(second, { baseVersion: 1 }), 409, 'VERSION_CONFLICT');
  expect((await data(accept(second))).warning).toContain('had changed');
});

it('calls a suggestion outdated that was made on one version and sent after another', async () => {
  const { versionNumber: madeOnVersion } = await uploads.metadata(author, file.id);
  const underWay = await uploads.openUpload(author, { bytes: 'slow' }, path);
  await upload(owner, { fileId: file.id, bytes: 'two' });

  await uploads.putAndWait(author, underWay);
  await propose({ madeOnVersion });

  expect(await data(owner.get(path))).toMatchObject(Array(2).fill({ baseVersion: 1, outdated: true }));
  await refusal(suggest(author, file.id, { madeOnVersion: 3 }), 400, 'INVALID_FIELD');
});

it("keeps the file's name unless the owner asks for the suggestion's", async () => {
  const name = async () => (await uploads.metadata(owner, file.id)).name;
  for (const filename of ['notes (1).txt', 'notes (2).txt'])
    expect(await data(accept(await propose({ name: filename })))).toMatchObject({ filename });
  expect(await name()).toBe('notes.txt');
  expect(savedName(await api.anonymous.get(file.downloadUrl))).toBe('notes.txt');

  await upload(owner, { fileId: file.id, name: 'final.txt' });
  expect(await name()).toBe('final.txt');
  await data(accept(await propose({ name: 'plan.md' }), { applyName: true }));
  expect(await name()).toBe('plan.md');
});

function letExpire() {
  api.stack.advanceClock(30 * DAY + 1000);
  return api.prune();
}

it.each([
  ['the owner declines it', ({ id }) => data(owner.delete(`${path}/${id}`))],
  ['its author withdraws it', ({ id }) => data(author.delete(`${path}/${id}`))],
  ['30 days pass', letExpire],
])('frees a suggestion when %s', async (_, end) => {
  const suggestion = await propose();
  await end(suggestion);
  await refusal(accept(suggestion), 404);
  expect(await body(owner.get('/api/files'))).toMatchObject([{ waitingSuggestions: 0 }]);
  await eventually(usedBytes).toEqual([3, 0]);
  await eventually(storedSizes).toEqual([3]);
});

it('hides a suggestion after 30 days, with no clean-up', async () => {
  const suggestion = await propose();
  api.stack.advanceClock(30 * DAY + 1000);
  expect(await data(owner.get(path))).toEqual([]);
  for (const reply of [accept(suggestion), owner.get(`${path}/${suggestion.id}`)]) await refusal(reply, 404);
});

it('frees the suggestions of a deleted file', async () => {
  await propose();
  await body(owner.delete(`/api/files/${file.id}`));
  await eventually(usedBytes).toEqual([0, 0]);
  await eventually(storedSizes).toEqual([]);
});
