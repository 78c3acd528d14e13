import { TransactWriteCommand } from '@aws-sdk/lib-dynamodb';
import { beforeEach, describe, expect, it } from 'vitest';
import { keys } from '../../lib/store/keys.ts';
import { noise } from '../fixtures/bytes.ts';
import { useApi } from './support/api.ts';
import { atOnce, body, data, inTurn, pages, range, refusal, tally } from './support/http.ts';
import { form, grant, openUpload, postForm, share, suggest, upload } from './support/uploads.ts';
import { accepted, waysNamed } from './support/ways.ts';

/** As docs/limits.md has them. */
const LIMITS = {
  inlineBytes: 4_194_304,
  passwordLength: 256,
  tokenNameLength: 100,
  idempotencyKeyLength: 255,
  messageLength: 2000,
  jsonBytes: 2_097_152,
  jsonDepth: 16,
  formParts: 32,
  formFieldBytes: 65_536,
  pageSize: 1000,
  sharedPageSize: 50,
  openUploadsPerUser: 200,
  tokensPerUser: 50,
  waitingSuggestionsPerUser: 20,
  waitingSuggestionsPerFile: 100,
  collaboratorsPerFile: 100,
};

const api = useApi();
let user;

beforeEach(async () => {
  user = await api.newUser();
});

const asJson = (text) => user.post('/api/tokens', text, { 'content-type': 'application/json' });
const openToSuggestions = async () => (await share(user, { allowSuggestions: true })).id;
const extraFields = (count) => Object.fromEntries(range(count).map((n) => [`extra${n}`, 'x']));

it.each([
  ['passwordLength', 400, (n) => user.post('/api/files', form({ password: 'ü'.repeat(n) }))],
  ['tokenNameLength', 400, (n) => user.post('/api/tokens', { name: 'x'.repeat(n) })],
  ['idempotencyKeyLength', 400, (n) => postForm(user, {}, { 'idempotency-key': 'k'.repeat(n) })],
  [
    'messageLength',
    400,
    async (n) => suggest(await api.newUser(), await openToSuggestions(), { message: 'ü'.repeat(n) }),
  ],
  ['jsonBytes', 413, (n) => asJson('{}'.padEnd(n))],
  ['jsonDepth', 400, (n) => asJson(`{"a":${'['.repeat(n - 1)}${']'.repeat(n - 1)}}`)],
  ['formParts', 400, (n) => postForm(user, extraFields(n - 1))],
  ['formFieldBytes', 400, (n) => postForm(user, { extra: 'x'.repeat(n) })],
])('takes %s at its limit, and names the limit past it', async (name, status, request) => {
  const atLimit = await request(LIMITS[name]);
  expect(atLimit.status, atLimit.text).toBeLessThan(300);
  expect(await refusal(request(LIMITS[name] + 1), status)).toContain(String(LIMITS[name]));
});

it('refuses JSON that is nested far too deep', async () => {
  await refusal(asJson(`{"a":${'['.repeat(500_000)}${']'.repeat(500_000)}}`), 400);
});

it.each(waysNamed('form', 'share form', 'paste', 'suggestion form'))(
  'takes 4 MB by %s, and names the presigned way for one byte more',
  async (_, way) => {
    const bytes = noise(LIMITS.inlineBytes + 1);
    for (const start of [2, 1]) await accepted(way, user, { bytes: bytes.subarray(0, -start) });
    expect(await way(user, { bytes })).toMatchObject({
      status: 413,
      error: expect.stringMatching(/presigned/i),
    });
  },
);

/** Straight into the table, as a thousand uploads would take too long. */
async function copyVersion({ versionId }, count) {
  const { clients, tableName, scanTable } = api.stack;
  const item = (await scanTable()).find((it) => it.kind === 'version' && it.versionId === versionId);
  await inTurn(count / 100, (batch) => {
    const puts = range(100, batch * 100).map((versionNumber) => ({
      Put: {
        TableName: tableName,
        Item: { ...item, versionNumber, ...keys.version(item.fileId, versionNumber) },
      },
    }));
    return clients.documents.send(new TransactWriteCommand({ TransactItems: puts }));
  });
}

it('cuts a page to its largest size', async () => {
  const { pagination } = await body(user.get('/api/files/shared?limit=5000'));
  expect(pagination.limit).toBe(LIMITS.sharedPageSize);

  const first = await upload(user);
  await copyVersion(first, LIMITS.pageSize);
  for (const query of ['', '?limit=5000']) {
    const lengths = (await pages(user, `/api/files/${first.fileId}/versions${query}`)).map(
      (page) => page.length,
    );
    expect(lengths).toEqual([LIMITS.pageSize, 1]);
  }
});

describe('a count', () => {
  /** Comes within two of the limit, then races four requests for what is left. */
  async function fill(room, add, success) {
    const made = await inTurn(room - 2, (n) => body(add(n), success));
    expect(tally(await atOnce(4, (n) => add(room - 2 + n)))).toEqual({ [success]: 2, 409: 2 });
    await refusal(add(room + 3), 409, 'LIMIT_REACHED');
    return made[0];
  }

  it('of open uploads is bounded, and a cancelled one makes room', async () => {
    const open = () => user.post('/api/files/upload', { filename: 'a', size: 1 });
    const { statusUrl } = await fill(LIMITS.openUploadsPerUser, open, 202);
    await refusal(user.post('/api/files/chunks', { filename: 'a', size: 1 }), 409, 'LIMIT_REACHED');
    await upload(user);
    await body(user.delete(statusUrl), 204);
    await openUpload(user);
  });

  it('of tokens is bounded, and a user with all of them can still be disabled', async () => {
    const { id } = await fill(LIMITS.tokensPerUser - 1, () => user.post('/api/tokens', {}), 201);
    await body(user.delete(`/api/tokens/${id}`));
    await body(user.post('/api/tokens', {}), 201);
    await body(api.admin.patch(`/api/admin/users/${user.username}`, { disabled: true }));
    await refusal(user.get('/api/me'), 401);
  });

  it("of a user's waiting suggestions is bounded, over all files", async () => {
    const author = await api.newUser();
    const ids = await inTurn(2, openToSuggestions);
    const first = await fill(LIMITS.waitingSuggestionsPerUser, (n) => suggest(author, ids[n % 2]), 200);
    await data(user.post(`/api/files/${first.data.fileId}/suggestions/${first.data.id}/accept`));
    await data(suggest(author, ids[0]));
  });

  it("of a file's waiting suggestions is bounded, over all users", async () => {
    const authors = await inTurn(6, () => api.newUser());
    const id = await openToSuggestions();
    await fill(LIMITS.waitingSuggestionsPerFile, (n) => suggest(authors[n % 6], id), 200);
    expect(await data(user.get(`/api/files/${id}/suggestions`))).toHaveLength(
      LIMITS.waitingSuggestionsPerFile,
    );
  });

  it('of collaborators is bounded, roles still change, and the file can be deleted', async () => {
    const { fileId } = await upload(user);
    const add = async () =>
      user.post(`/api/files/${fileId}/collaborators`, {
        username: (await api.newUser()).username,
        role: 'VIEWER',
      });
    await grant(user, fileId, (await fill(LIMITS.collaboratorsPerFile, add, 200)).data, 'EDITOR');
    await body(user.delete(`/api/files/${fileId}`));
  });
});
