import { beforeEach, describe, expect, it } from 'vitest';
import { losingEvents } from '../../faults/useCases/observe.ts';
import { DAY, expectAfter, HOUR, usage, useApi } from '../support/api.ts';
import { body, data, refusal } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { change, form, grant, guestGets, metadata, postForm, share, upload } from '../support/uploads.ts';
import { accepted, EVERY_WAY, leavesNothing, waysNamed } from '../support/ways.ts';

const api = useApi();
const FAR = '2131-03-05T18:00:00.000Z';
const UNLOCK = { 'x-file-password': 'pw' };
let owner;

beforeEach(async () => {
  owner = await api.newUser();
});

/** What is asked, and how *File* then shows it. */
const PROTECTIONS = [
  [{ password: 'pw' }, { password: true }],
  [{ visibility: 'private' }, { visibility: 'PRIVATE' }],
  [{ maxDownloads: 1 }, { maxDownloads: 1 }],
  [{ linkExpiresAt: FAR }, { linkExpiresAt: FAR }],
];
const WITH_EXPIRY = [...PROTECTIONS, [{ expiresAt: FAR }, { expiresAt: FAR }]];

describe('spelling', () => {
  it.each(waysNamed('form', 'presigned', 'share form', 'chunks'))('may be loose by %s', async (_, way) => {
    const loose = { Visibility: 'public', PASSWORD: 'pw', max_downloads: 2, 'link-expires-at': FAR };
    const { fileId } = await accepted(way, owner, { ...loose, Expires_At: FAR, allow_suggestions: true });
    expect(await metadata(api.anonymous.with(UNLOCK), fileId)).toMatchObject({
      password: true,
      maxDownloads: 2,
      linkExpiresAt: FAR,
      expiresAt: FAR,
      allowSuggestions: true,
    });
  });

  it('may be loose in any field, query, part list or URL-encoded body', async () => {
    const parts = new FormData();
    parts.append('File', new Blob(['one']), 'a.txt');
    const { fileId } = await body(owner.post('/api/files/upload', parts), 201);
    const chunks = await uploads.openChunks(owner, { file_id: fileId });
    const [{ PartNumber, ETag }] = await chunks.putAll();
    await data(owner.post(`${chunks.path}/complete`, { Parts: [{ part_number: PartNumber, etag: ETag }] }));

    expect(await body(owner.get(`/api/files/${fileId}/versions?Order=desc&LIMIT=1`))).toMatchObject([
      { versionNumber: 2 },
    ]);
    const limited = await change(owner, fileId, new URLSearchParams({ 'max-downloads': '4' }));
    expect(limited).toMatchObject({ maxDownloads: 4 });
  });

  it('refuses a protection in two spellings or places, unless they agree', async () => {
    await refusal(postForm(owner, { password: '', Password: 'pw' }), 400);
    await refusal(owner.post('/api/files?password=other', form({ password: 'pw' })), 400);
    const same = form({ maxDownloads: 1, max_downloads: 1 });
    expect(await data(owner.post('/api/files?maxDownloads=1', same))).toMatchObject({ maxDownloads: 1 });
  });

  it.each(EVERY_WAY)('makes a near miss a 400 by %s', (_, way) =>
    leavesNothing(api, async (user) => {
      const error = expect.stringContaining('Did you mean password?');
      expect(await way(user, { pasword: 'pw' })).toEqual({ status: 400, code: 'INVALID_FIELD', error });
    }),
  );

  it.each([
    ['password', ['passwrod', 'passwords', 'passwd', 'pwd', 'password[]', 'file_password']],
    ['visibility', ['visiblity', 'visability', 'private', 'is_private']],
    ['maxDownloads', ['maxDownload', 'max downloads', 'max_donwloads', 'downloadLimit']],
    ['expiresAt or expires', ['expiry', 'expire', 'expiration', 'expiresIn', 'expiredAt', 'ttl']],
    ['expires', ['exipres']],
    ['linkExpiresAt', ['linkExpires', 'link_expiry', 'lnkExpiresAt']],
  ])('names %s for its near misses', async (right, misses) => {
    const path = `/api/files/${(await share(owner)).id}`;
    for (const miss of misses) {
      expect(await refusal(owner.patch(path, { name: 'a', [miss]: '1' }), 400), miss).toContain(
        `mean ${right}?`,
      );
      await refusal(owner.post(`/api/files?${encodeURIComponent(miss)}=1`, form()), 400);
    }
  });

  it('still ignores other unknown fields', async () => {
    const others = ['description', 'tags', 'passport', 'exports', 'express', 'downloads', 'secret', 'public'];
    const fields = { ...Object.fromEntries(others.map((name) => [name, '1'])), expiryOf: 'file' };
    expect(await share(owner, fields)).toMatchObject({ visibility: 'PUBLIC', expiresAt: null });
  });
});

describe('in the query string', () => {
  const query = (fields) => `?${new URLSearchParams(fields)}`;

  it.each(WITH_EXPIRY)('%j is applied', async (asked, shown) => {
    expect(await data(owner.post(`/api/files${query(asked)}`, form()))).toMatchObject(shown);
    expect(await change(owner, (await share(owner)).id + query(asked), {})).toMatchObject(shown);

    const { json, bytes } = uploads.declare();
    const started = await body(owner.post(`/api/files/chunks${query(asked)}`, json));
    const chunks = uploads.chunked(owner, started, bytes);
    expect(await data(chunks.complete(await chunks.putAll()))).toMatchObject(shown);
  });

  it('opens nothing', async () => {
    const { fileId } = await body(owner.post('/api/files/upload?visibility=PUBLIC', form()), 201);
    expect(await guestGets(api, fileId)).toBe(404);
  });

  it('is refused where the route cannot apply it', () =>
    leavesNothing(api, async (user) => {
      for (const [asked] of PROTECTIONS.slice(0, 3))
        await refusal(user.post(`/${query(asked)}`, form()), 400);
    }));
});

describe('beside fileId', () => {
  let editor;
  let fileId;

  beforeEach(async () => {
    editor = await api.newUser();
    fileId = (await share(owner, { bytes: 'one', allowSuggestions: true })).id;
    await grant(owner, fileId, editor, 'EDITOR');
  });

  it.each(PROTECTIONS)("the owner's %j comes with the version, and not before", async (asked, shown) => {
    const ticket = await uploads.openUpload(owner, { fileId, ...asked });
    expect(await metadata(owner, fileId)).not.toMatchObject(shown);
    await uploads.putAndWait(owner, ticket);
    expect(await metadata(owner, fileId)).toMatchObject(shown);
  });

  it.each(PROTECTIONS)("anyone else's %j is refused unless the file has it", async (asked) => {
    const attempts = () => [
      postForm(editor, { fileId, ...asked }),
      editor.post('/api/files/chunks', uploads.declare({ fileId, ...asked }).json),
      uploads.suggest(editor, fileId, asked),
    ];
    for (const attempt of attempts())
      expect(await refusal(attempt, 400, 'INVALID_FIELD')).toContain(Object.keys(asked)[0]);
    expect(await usage(owner)).toEqual({ usedBytes: 3, reservedBytes: 0 });

    await change(owner, fileId, asked);
    expect((await Promise.all(attempts())).map(({ status }) => status)).toEqual([201, 200, 200]);
  });

  it('another password replaces the old one, and is refused from an editor', async () => {
    await change(owner, fileId, { password: 'old' });
    await refusal(postForm(editor, { fileId, password: 'pw' }), 400);
    await upload(owner, { fileId, bytes: 'two', password: 'pw' });
    expect(await guestGets(api, fileId, { 'x-file-password': 'old' })).toBe(401);
    expect(await guestGets(api, fileId, UNLOCK)).toBe('two');
  });

  it('gives a stranger no way to try passwords', async () => {
    const stranger = await api.newUser();
    const ticket = await uploads.openUpload(stranger, {}, `/api/files/${fileId}/suggestions`);
    await change(owner, fileId, { password: 'pw' });

    for (const password of ['pw', 'wrong'])
      await refusal(stranger.post(`/api/uploads/${ticket.uploadId}/complete`, { password }), 400);
    await data(uploads.suggest(stranger.with(UNLOCK), fileId, { password: 'pw' }));
  });

  it('loosens nothing', async () => {
    const strict = { visibility: 'PRIVATE', maxDownloads: 1 };
    await change(owner, fileId, { ...strict, password: 'pw' });
    await upload(owner, { fileId, visibility: 'PUBLIC', password: '', maxDownloads: 9 });
    expect(await metadata(owner, fileId)).toMatchObject({ ...strict, password: true });
  });

  it("an editor's upload is rejected if the protection has gone by its commit", async () => {
    await change(owner, fileId, { visibility: 'PRIVATE' });
    const ticket = await uploads.openUpload(editor, { fileId, visibility: 'PRIVATE' });
    await change(owner, fileId, { visibility: 'PUBLIC' });

    expect((await uploads.putAndWait(editor, ticket)).error).toMatchObject({ status: 400 });
    expect(await guestGets(api, fileId)).toBe('one');
  });

  it("an editor's `complete` that asks too much leaves the upload open", async () => {
    const chunks = await uploads.openChunks(editor, { fileId });
    const parts = await chunks.putAll();
    await refusal(chunks.complete(parts, { password: 'pw' }), 400);
    expect(await data(chunks.complete(parts))).toMatchObject({ password: false });
  });
});

describe('on complete', () => {
  it.each(WITH_EXPIRY)('%j is applied to a chunked upload, also when repeated', async (asked, shown) => {
    for (const file of [{}, { fileId: (await upload(owner, { visibility: 'PUBLIC', expires: 1 })).fileId }]) {
      const chunks = await uploads.openChunks(owner, file);
      const parts = await chunks.putAll();
      const first = await data(chunks.complete(parts, asked));
      expect(first).toMatchObject(shown);
      expect(await data(chunks.complete(parts, asked))).toEqual(first);
    }
  });

  it.each(WITH_EXPIRY)('%j is applied to a presigned upload that is still open', async (asked, shown) => {
    const ticket = await uploads.openUpload(owner, { visibility: 'PUBLIC' });
    await losingEvents(api.stack, () => body(uploads.put(ticket, ticket.bytes)));
    const { fileId } = await body(owner.post(`/api/uploads/${ticket.uploadId}/complete`, asked), 201);
    expect(await metadata(owner, fileId)).toMatchObject(shown);
  });

  it.each(WITH_EXPIRY)('%j is refused once the upload has finished without it', async (asked) => {
    const ticket = await uploads.openUpload(owner, { visibility: 'PUBLIC' });
    await uploads.putAndWait(owner, ticket);
    const chunks = await uploads.openChunks(owner);
    const parts = await chunks.putAll();
    await data(chunks.complete(parts));

    expect(await refusal(owner.post(`/api/uploads/${ticket.uploadId}/complete`, asked), 400)).toMatch(
      /PATCH/,
    );
    await refusal(chunks.complete(parts, asked), 400);
  });

  it('keeps what the start asked for', async () => {
    const chunks = await uploads.openChunks(owner, { password: 'pw', maxDownloads: 1, expires: '1d' });
    const file = await data(chunks.complete(await chunks.putAll(), { password: null, maxDownloads: 5 }));
    expect(file).toMatchObject({ password: true, maxDownloads: 1 });
    expectAfter(file.expiresAt, api.stack.now(), DAY);
  });
});

describe('under a repeated Idempotency-Key', () => {
  const KEY = { 'idempotency-key': 'once' };
  const ROUTES = [
    ['a form', (file) => owner.post('/api/files', form(file), KEY)],
    ['a presigned upload', (file) => owner.post('/api/files/upload', uploads.declare(file).json, KEY)],
    ['a chunked upload', (file) => owner.post('/api/files/chunks', uploads.declare(file).json, KEY)],
  ];

  it.each(ROUTES)('more than %s first asked is a 422, and the same is not', async (_, post) => {
    const first = { bytes: 'one', password: 'pw', expires: 24 };
    const { status } = await post(first);
    for (const more of [{ password: 'other' }, { expires: 1 }, { linkExpiresAt: FAR }, { maxDownloads: 1 }])
      await refusal(post({ ...first, ...more }), 422, 'IDEMPOTENCY_KEY_REUSED');
    await body(post(first), status);
    await body(post({ ...first, expires: undefined, expiresAt: api.in(DAY + HOUR) }), status);
  });

  it('is a 422 beside fileId and on a revert, too', async () => {
    const version = await upload(owner, { visibility: 'PUBLIC' });
    const again = { fileId: version.fileId, bytes: 'two' };
    await body(postForm(owner, again, KEY), 201);
    for (const [asked] of WITH_EXPIRY) await refusal(postForm(owner, { ...again, ...asked }, KEY), 422);

    const revert = (fields) =>
      owner.post(`${uploads.versionPath(version)}/revert`, fields, { 'idempotency-key': 'r' });
    await body(revert({}));
    await refusal(revert({ expires: 1 }), 422);
  });
});

it('is refused on the routes that change a file and cannot apply it', async () => {
  const version = await upload(owner, { allowSuggestions: true });
  const other = await api.newUser();
  const path = `/api/files/${version.fileId}`;
  const { id } = await data(uploads.suggest(owner, version.fileId));
  const calls = [
    ['POST', `${uploads.versionPath(version)}/revert`, {}],
    ['POST', `${path}/suggestions/${id}/accept`, {}],
    ['POST', `${path}/expiry`, { expiresAt: FAR }],
    ['PATCH', `${path}/expiration`, { expiresAt: FAR }],
    ['PATCH', uploads.versionPath(version), { expiresAt: FAR }],
    ['POST', `${path}/collaborators`, { username: other.username, role: 'VIEWER' }],
  ];
  for (const [method, route, fields] of calls) {
    await refusal(owner.request(method, route, { ...fields, password: 'pw' }), 400, 'INVALID_FIELD');
    await refusal(owner.request(method, `${route}?linkExpiresAt=${FAR}`, fields), 400, 'INVALID_FIELD');
  }
  expect(await uploads.history(owner, version.fileId)).toMatchObject([{ endsAt: null }]);
});

it('ignores junk in a body that a route does not need, unless it may ask for something', async () => {
  const path = `${uploads.versionPath(await upload(owner))}/revert`;
  for (const junk of ['null', '""', 'x']) await body(owner.post(path, junk));
  await refusal(owner.post(path, '{"expires": 1'), 400, 'INVALID_BODY');
});
