import { beforeAll, describe, expect, it } from 'vitest';
import { GB } from '../../../lib/contract/limits.ts';
import { DAY, expectAfter, useApi, usage } from '../support/api.ts';
import { contents, entries, makeFolder, paths, store, trash } from '../support/folders.ts';
import { allBut, callsTo, FOR_ANYONE, FOR_SENDERS } from '../support/callers.ts';
import { atOnce, body, data, inTurn, refusal, tally } from '../support/http.ts';
import { ask, requestsOf, termsOf } from '../support/requests.ts';
import * as up from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let owner;

beforeAll(async () => {
  owner = await api.newUser({ anyType: true });
});

/** Each sends a file to its end, and gives every answer that the sender got on the way. */
const WAYS = {
  form: async (sender, file) => [await up.upload(sender, file)],
  async presigned(sender, file) {
    const ticket = await up.openUpload(sender, file);
    return [await up.putAndWait(sender, ticket), await body(up.complete(sender, ticket), 201)];
  },
  async chunks(sender, file) {
    const chunks = await up.openChunks(sender, file);
    const parts = await chunks.putAll();
    const answers = [await data(chunks.complete(parts)), await data(chunks.complete(parts))];
    return [...answers, await up.uploadStatus(sender, chunks)];
  },
};

describe('a request', () => {
  it('lasts a week and takes 100 files of 1 GB in all, unless told otherwise', async () => {
    const user = await api.newUser({ maxFileSize: 1000 });
    const { folder, sender, ...request } = await ask(user, { message: 'By Friday, please' });

    expect(request).toMatchObject({
      maxFiles: 100,
      maxBytes: GB,
      files: 0,
      bytes: 0,
      open: true,
      folderName: folder.name,
    });
    expectAfter(request.expiresAt, request.createdAt, 7 * DAY);
    expect(await requestsOf(user)).toEqual([request]);
    await up.upload(sender, { bytes: 'four' });
    expect(await data(termsOf(api, request))).toEqual({
      title: 'Papers',
      message: 'By Friday, please',
      expiresAt: request.expiresAt,
      maxFileSize: 1000,
      filesLeft: 99,
      bytesLeft: GB - 4,
    });
  });

  it.each([
    { title: ' ' },
    { maxFiles: 0 },
    { expiresAt: '2001-01-01' },
    { password: 'x' },
    { expiry: '1d' },
  ])('is refused with %o', async (fields) => {
    const { id: folderId } = await makeFolder(owner);
    await refusal(owner.post('/api/requests', { folderId, title: 'Papers', ...fields }), 400);
  });

  it("is closed by nobody but its owner, and opened by no other's token", async () => {
    const request = await ask(owner);
    await refusal(api.admin.delete(`/api/requests/${request.id}`), 404);
    const token = request.token.slice(0, -22) + 'A'.repeat(22);
    await refusal(up.postForm(api.withToken(token)), 401);
    await refusal(termsOf(api, { url: `/r/${token}` }), 404);
  });
});

describe.each(Object.entries(WAYS))('a file that is sent by %s', (_, send) => {
  it('arrives as a new private file, and its sender learns nothing of the folder', async () => {
    const user = await api.newUser();
    const { folder, sender, id } = await ask(user);
    await store(user, folder, 'tax.txt', 'same bytes');
    await trash(user, await store(user, folder, 'tax (2).txt'));
    await store(user, folder, 'tax (3).txt/a directory');

    const told = JSON.stringify(
      await send(sender, { name: 'tax.txt', bytes: 'same bytes', from: ' Zoë\n<b> ' }),
    );

    for (const secret of [folder.id, folder.name, user.username, '(4)', 'unchanged'])
      expect(told).not.toContain(secret);
    const arrived = (await entries(user, folder)).data.find(({ path }) => path === 'tax (4).txt');
    expect(arrived).toMatchObject({
      from: 'Zoë <b>',
      requestId: id,
      visibility: 'PRIVATE',
      versionNumber: 1,
    });
    expect(await up.history(user, arrived.id)).toMatchObject([
      { createdBy: `request:${id}`, from: 'Zoë <b>' },
    ]);
    expect(await requestsOf(user)).toMatchObject([{ files: 1, bytes: 10, senders: ['Zoë <b>'] }]);
    expect((await usage(user)).reservedBytes).toBe(0);
  });

  // The page tells new files from seen ones by this. Many, as two readings of a clock often agree.
  it("gives the request's lastArrivalAt its own createdAt", async () => {
    const user = await api.newUser();
    const { folder, sender } = await ask(user);
    for (let number = 10; number < 30; number++) {
      await send(sender, { name: `${number}.txt`, bytes: `file ${number}` });
      const { createdAt } = (await entries(user, folder)).data.at(-1);
      expect(await requestsOf(user)).toMatchObject([{ lastArrivalAt: createdAt }]);
    }
  });
});

describe('a sender', () => {
  it('does not turn lastArrivalAt back through a function whose clock is behind', async () => {
    const user = await api.newUser();
    const { sender } = await ask(user);
    await up.upload(sender);
    const [{ lastArrivalAt }] = await requestsOf(user);

    api.stack.advanceClock(-5000);
    await up.upload(sender).finally(() => api.stack.advanceClock(5000));

    expect(await requestsOf(user)).toMatchObject([{ files: 2, lastArrivalAt }]);
  });

  it('has a token that works on the upload and chunk routes alone', async () => {
    const { sender, folder } = await ask(owner, {
      folder: await makeFolder(owner, { visibility: 'PUBLIC' }),
    });
    const values = { ...(await up.upload(sender)), folderId: folder.id };
    for (const { method, path } of callsTo(allBut(FOR_ANYONE, FOR_SENDERS))) {
      await refusal(
        sender.request(
          method,
          path.replace(/\{(\w+)\}/g, (_, key) => values[key] ?? 'x'),
        ),
        401,
      );
    }
    await refusal(api.anonymous.post('/api/session', { token: (await ask(owner)).token }), 401);
  });

  it('cannot replace, place, share or set an expiry, at the start or on complete', async () => {
    const { sender, folder } = await ask(owner);
    const { fileId } = await store(owner, folder, 'a.txt');
    const protections = [{ visibility: 'PUBLIC' }, { password: 'x' }, { maxDownloads: 1 }, { expires: '1h' }];
    const times = [{ expiresAt: api.in(DAY) }, { linkExpiresAt: api.in(DAY) }];
    const ticket = await up.openUpload(sender);
    const chunks = await up.openChunks(sender);

    for (const fields of [{ fileId }, { folderId: folder.id }, { path: 'a.txt' }, ...protections, ...times]) {
      await refusal(up.postForm(sender, fields), 400);
      for (const route of ['upload', 'chunks'])
        await refusal(sender.post(`/api/files/${route}`, up.declare(fields).json), 400);
    }
    for (const fields of [...protections, ...times]) {
      await refusal(sender.post(`/api/uploads/${ticket.uploadId}/complete`, fields), 400);
      await refusal(chunks.complete([], fields), 400, 'INVALID_FIELD');
    }
    expect(await contents(owner, folder)).toEqual({ 'a.txt': 'a.txt' });
  });

  it("gets no shortcut for the owner's content, nor the owner's anyType, nor a look at other uploads", async () => {
    const { sender, folder } = await ask(owner);
    const { size, sha256 } = await store(owner, folder, 'a.txt');
    const known = { filename: 'a.txt', size, sha256 };
    const { uploadId } = await body(sender.post('/api/files/upload', known), 202);

    await refusal(sender.post('/api/files/upload', { ...known, knownOnly: true }), 404, 'CONTENT_UNKNOWN');
    await refusal(up.postForm(sender, { name: 'run.bat' }), 415);
    await refusal(sender.get(`/api/uploads/${(await up.openUpload(owner)).uploadId}`), 404);
    await refusal((await ask(owner)).sender.delete(`/api/uploads/${uploadId}`), 404);
  });

  it('is not named to the guests of the folder', async () => {
    const { sender, folder } = await ask(owner, {
      folder: await makeFolder(owner, { visibility: 'PUBLIC' }),
    });
    await up.upload(sender, { from: 'Zoë' });
    const [entry] = (await entries(api.anonymous, folder)).data;
    expect(entry).toMatchObject({ path: 'notes.txt' });
    expect(JSON.stringify(entry)).not.toMatch(/Zoë|request/);
  });

  it('makes one file by a repeated Idempotency-Key, and one for each of many at once with one name', async () => {
    const { sender, folder } = await ask(owner);
    await atOnce(3, () =>
      body(up.postForm(sender, { name: '.env', bytes: 'x' }, { 'idempotency-key': 'k' }), 201),
    );
    await atOnce(4, () => up.upload(sender, { name: 'site.tar.gz' }));
    await atOnce(2, () => up.upload(sender, { name: `${'n'.repeat(251)}.txt` }));
    expect(await paths(owner, folder)).toEqual([
      '.env',
      `${'n'.repeat(247)} (2).txt`,
      `${'n'.repeat(251)}.txt`,
      ...['site (2)', 'site (3)', 'site (4)', 'site'].map((stem) => `${stem}.tar.gz`),
    ]);
  });
});

describe('the limits', () => {
  const mixed = (sender, file) => (number) =>
    number % 2 === 0 ? up.postForm(sender, file) : sender.post('/api/files/upload', up.declare(file).json);
  const admitted = (counts) => (counts[201] ?? 0) + (counts[202] ?? 0);

  it.each([
    [{ maxFiles: 3 }, 409],
    [{ maxBytes: 39 }, 413],
  ])('%o is exact when many send at once, open uploads included', async (limit, status) => {
    const { sender } = await ask(owner, limit);
    const counts = tally(await atOnce(12, mixed(sender, { bytes: 'ten bytes.' })));
    expect([admitted(counts), counts[status]]).toEqual([3, 9]);
  });

  it('give back the room of an upload that is cancelled, refused or abandoned', async () => {
    const { sender } = await ask(owner, { maxFiles: 1 });
    const cancelled = await up.openChunks(sender);
    await refusal(up.postForm(sender), 409);
    await body(owner.delete(`/api/uploads/${cancelled.uploadId}`), 204);
    const refused = await up.putAndWait(sender, await up.openUpload(sender, { sha256: '0'.repeat(64) }));
    expect(refused.status).toBe('rejected');
    await up.openUpload(sender);
    api.stack.advanceClock(DAY);
    await api.prune();
    await up.upload(sender);
    await refusal(up.postForm(sender), 409);
  });

  it(
    "leave the owner's own open uploads alone, however many senders hold",
    { timeout: 180_000 },
    async () => {
      const user = await api.newUser();
      const requests = [await ask(user, { maxFiles: 200 }), await ask(user, { maxFiles: 200 })];
      for (const { sender } of requests) {
        await inTurn(100, () => up.openUpload(sender, { bytes: 'x' }));
        await refusal(sender.post('/api/files/upload', up.declare().json), 409, 'LIMIT_REACHED');
      }

      expect(await up.putAndWait(user, await up.openUpload(user))).toMatchObject({ status: 'ready' });

      for (const { id } of requests) await data(user.delete(`/api/requests/${id}`));
      const counters = (await api.stack.scanTable()).find(
        ({ kind, username }) => kind === 'usage' && username === user.username,
      );
      expect([counters.openUploads, (await usage(user)).reservedBytes]).toEqual([0, 0]);
    },
  );

  it("include the owner's quota, even for bytes that the owner has", async () => {
    const user = await api.newUser({ quota: 10 });
    const { sender, folder } = await ask(user);
    await store(user, folder, 'a.txt', 'eight by');
    expect(await refusal(up.postForm(sender, { bytes: 'eight by' }), 413)).toMatch(/^Whoever asked/);
  });
});

describe('the end of a request', () => {
  it('comes at once when it is closed, also for open uploads, and keeps what has arrived', async () => {
    const user = await api.newUser();
    const request = await ask(user);
    const { sender, folder } = request;
    await up.upload(sender, { bytes: 'kept' });
    const ticket = await up.openUpload(sender);
    const chunks = await up.openChunks(sender, { from: 'Zoë' });
    const parts = await chunks.putAll();
    expect(await body(user.get('/api/uploads'))).toMatchObject([{ from: 'Zoë', folderId: folder.id }, {}]);

    expect(await data(user.delete(`/api/requests/${request.id}`))).toMatchObject({ open: false, files: 1 });

    expect(await usage(user)).toEqual({ usedBytes: 4, reservedBytes: 0 });
    await up.put(ticket, ticket.bytes);
    for (const late of [chunks.complete(parts), up.complete(sender, ticket), up.postForm(sender)])
      await refusal(late, 401);
    await refusal(termsOf(api, request), 404);
    await api.stack.settle();
    expect(await contents(user, folder)).toEqual({ 'notes.txt': 'kept' });
    expect(await requestsOf(user)).toEqual([]);
  });

  it.each([
    ['it expires', () => api.stack.advanceClock(61_000), [{ open: false }]],
    [
      'its folder is trashed',
      (user, { folder }) => data(user.post(`${folder.route}/trash`)),
      [{ open: false }],
    ],
    ['its folder is deleted', (user, { folder }) => data(user.delete(folder.route)), []],
    [
      'its owner is disabled',
      ({ username }) => body(api.admin.patch(`/api/admin/users/${username}`, { disabled: true })),
    ],
  ])('comes when %s, also for bytes that are on their way', async (_, end, listed) => {
    const user = await api.newUser();
    const request = await ask(user, { expires: '1m' });
    const ticket = await up.openUpload(request.sender);
    const added = await api.watchBucket();

    await end(user, request);

    await up.put(ticket, ticket.bytes);
    expect(await added()).toEqual([]);
    expect((await up.postForm(request.sender)).json.error).toMatch(/request has ended/);
    await refusal(termsOf(api, request), 404);
    if (listed) expect(await requestsOf(user)).toMatchObject(listed);
  });
});
