import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, HOUR, MINUTE, useApi } from '../support/api.ts';
import { body, BROWSER, data, inTurn, refusal, textOf } from '../support/http.ts';
import * as uploads from '../support/uploads.ts';
import { change, grant, guestGets, history, metadata, share, upload } from '../support/uploads.ts';
import { accepted, waysNamed } from '../support/ways.ts';

const api = useApi({ movableClock: true });
let owner;

beforeEach(async () => {
  owner = await api.newUser();
});

describe('linkExpiresAt', () => {
  it.each(waysNamed('form', 'presigned', 'share form', 'chunks', 'paste'))(
    'given by %s ends the link and deletes nothing',
    async (_, way) => {
      const linkExpiresAt = api.in(HOUR);
      const { fileId } = await accepted(way, owner, { bytes: 'kept', visibility: 'PUBLIC', linkExpiresAt });
      expect(await metadata(api.anonymous, fileId)).toMatchObject({
        linkExpiresAt,
        linkEndsAt: linkExpiresAt,
      });

      api.stack.advanceClock(HOUR);
      await api.prune();

      expect(await guestGets(api, fileId)).toBe(404);
      expect(await textOf(owner.get(`/api/files/${fileId}`))).toBe('kept');
      expect(await body(owner.get('/api/files'))).toMatchObject([{ visibility: 'PRIVATE', linkExpiresAt }]);
    },
  );

  it('leaves the file private once past, until it is made PUBLIC again', async () => {
    const { id, linkExpiresAt } = await share(owner, { bytes: 'one', linkExpiresAt: api.in(HOUR) });
    api.stack.advanceClock(2 * HOUR);

    expect(await change(owner, id, { visibility: 'PRIVATE', linkExpiresAt })).toMatchObject({
      linkExpiresAt,
    });
    await refusal(owner.patch(`/api/files/${id}`, { visibility: 'PUBLIC', linkExpiresAt }), 400);
    expect(await change(owner, id, { visibility: 'PUBLIC' })).toMatchObject({ linkExpiresAt: null });
    expect(await guestGets(api, id)).toBe('one');
  });

  it.each([
    ['PATCH', (id, linkExpiresAt) => change(owner, id, { linkExpiresAt })],
    ['a new version', (fileId, linkExpiresAt) => upload(owner, { fileId, linkExpiresAt })],
  ])('does not reopen an ended link when %s moves or clears it', async (_, set) => {
    for (const later of [() => api.in(DAY), () => null]) {
      const { id } = await share(owner, { linkExpiresAt: api.in(HOUR) });
      api.stack.advanceClock(2 * HOUR);
      await set(id, later());
      expect(await guestGets(api, id)).toBe(404);
    }
  });

  it('outlasts a spell of being private', async () => {
    const { id, linkExpiresAt } = await share(owner, { linkExpiresAt: '2131-03-05' });
    await change(owner, id, { visibility: 'PRIVATE' });
    expect(await change(owner, id, { visibility: 'PUBLIC' })).toMatchObject({ linkExpiresAt });
    expect(linkExpiresAt).toBe('2131-03-05T23:59:59.999Z');
  });

  it.each(['2020-01-01', '2131-03-05T18:00', '03/04/2031', '7d', 5])('refuses %s by name', async (given) => {
    const path = `/api/files/${(await share(owner)).id}`;
    const error = await refusal(owner.patch(path, { linkExpiresAt: given }), 400, 'INVALID_EXPIRY');
    expect(error).toMatch(/^linkExpiresAt/);
  });

  it("cuts short a stranger's bucket URL, and shows on the share page", async () => {
    const file = await share(owner, { linkExpiresAt: api.in(2 * MINUTE), expires: '7d' });

    const { expiresAt } = await body(api.anonymous.get(`${file.downloadUrl}?redirect=false&inline=true`));

    expect(Math.abs(Date.parse(expiresAt) - Date.parse(file.linkExpiresAt))).toBeLessThanOrEqual(1000);
    expect((await api.anonymous.get(file.url, BROWSER)).text).toContain('The link ends in 2 min');
  });

  it('keeps pastes with and without one apart', async () => {
    const paste = async (fields) => (await uploads.paste(owner, { bytes: 'same', ...fields })).text;
    const plain = await paste({});
    const ending = await paste({ linkExpiresAt: api.in(HOUR) });
    expect(ending).not.toBe(plain);
    expect(await paste({})).toBe(plain);
  });
});

describe('a new version', () => {
  let editor;
  let first;
  let fileId;

  beforeEach(async () => {
    editor = await api.newUser();
    first = await upload(owner, { bytes: 'first', visibility: 'PUBLIC', expires: '7d' });
    ({ fileId } = first);
    await grant(owner, fileId, editor, 'EDITOR');
  });

  const revert = (user, fields?) => body(user.post(`${uploads.versionPath(first)}/revert`, fields));

  async function byUrl(user, fields) {
    return (await uploads.putAndWait(user, await uploads.openUpload(user, { fileId, ...fields }))).result;
  }

  async function byChunks(user, fields) {
    const chunks = await uploads.openChunks(user, { fileId });
    await data(chunks.complete(await chunks.putAll(), fields));
    return (await uploads.uploadStatus(user, chunks)).result;
  }

  async function byHash(user, fields) {
    const known = { filename: 'a.txt', size: first.size, sha256: first.sha256 };
    return body(user.post('/api/files/upload', { ...known, fileId, ...fields }), 201);
  }

  async function bySuggestion(user, fields) {
    await grant(owner, fileId, editor, 'SUGGESTER');
    const { id } = await data(uploads.suggest(editor, fileId, { expires: 'never' }));
    return data(user.post(`/api/files/${fileId}/suggestions/${id}/accept`, fields));
  }

  const byForm = (user, fields) => upload(user, { fileId, ...fields });
  const FOR_EDITORS = Object.entries({ byForm, byUrl, byChunks, revert });
  const FOR_OWNERS = [...FOR_EDITORS, ...Object.entries({ byHash, bySuggestion })];

  async function expectCarried(made) {
    expect(made.carriedLinkExpiresAt).toBe(first.expiresAt);
    expect(await metadata(owner, fileId)).toMatchObject({ linkExpiresAt: first.expiresAt, published: true });
    api.stack.advanceClock(7 * DAY);
    expect(await guestGets(api, fileId)).toBe(404);
    expect(await uploads.versionNumbers(owner, fileId)).toEqual([2]);
  }

  it.each(FOR_OWNERS)("from the owner, %s, carries the link's end over", async (_, add) => {
    await expectCarried(await add(owner, {}));
  });

  it.each(FOR_EDITORS)('from an editor, %s, carries it whatever expiry they give', async (_, add) => {
    await expectCarried(await add(editor, { expiresAt: null }));
  });

  it.each(FOR_OWNERS)('%s lengthens the link where the owner says never', async (_, add) => {
    expect(await add(owner, { expiresAt: null })).not.toHaveProperty('carriedLinkExpiresAt');
    expect(await metadata(owner, fileId)).toMatchObject({ linkExpiresAt: null, expiresAt: null });
  });

  it.each([
    ["the owner's own expiry", () => byForm(owner, { expires: '30d' })],
    ["an editor's shorter one", () => byForm(editor, { expires: '1d' })],
    ['a private file', () => change(owner, fileId, { visibility: 'PRIVATE' }).then(() => byForm(owner, {}))],
    ["the file's own end", () => change(owner, fileId, { expires: '1d' }).then(() => byForm(editor, {}))],
  ])('carries nothing with %s', async (_, add) => {
    expect(await add()).not.toHaveProperty('carriedLinkExpiresAt');
    expect(await metadata(owner, fileId)).toMatchObject({ linkExpiresAt: null });
  });

  it('keeps a sooner end of the link, and shortens a later one', async () => {
    const sooner = api.in(DAY);
    await change(owner, fileId, { linkExpiresAt: sooner });
    await body(owner.delete(uploads.versionPath(await byForm(editor, {}))));
    expect(await metadata(owner, fileId)).toMatchObject({ linkExpiresAt: sooner });

    await change(owner, fileId, { linkExpiresAt: api.in(30 * DAY) });
    await byForm(editor, {});
    expect(await metadata(owner, fileId)).toMatchObject({ linkExpiresAt: first.expiresAt });
  });

  it.each([0, 5])('does not lengthen a link that would end at a draft, %i versions down', async (steps) => {
    ({ fileId } = await upload(owner, { bytes: 'draft' }));
    const redacted = await byForm(owner, { expires: '7d' });
    await change(owner, fileId, { visibility: 'PUBLIC' });
    await inTurn(steps, (step) => byForm(owner, { expires: `${7 - step}d` }));

    expect(await byForm(owner, {})).toMatchObject({ carriedLinkExpiresAt: redacted.expiresAt });
  });
});

describe("the file's end, by PATCH", () => {
  const KINDS = [
    ["a version's expiry", async () => (await upload(owner, { bytes: 'one', expires: 1 })).fileId],
    ["the file's expiry", async () => (await share(owner, { bytes: 'one', expires: 1 })).id],
    [
      'both',
      async () => {
        const { id: fileId } = await share(owner, { expires: 2 });
        await body(owner.patch(`/api/files/${fileId}/expiration`, { expiresAt: api.in(HOUR) }));
        await upload(owner, { fileId, bytes: 'one', expires: '30m' });
        return fileId;
      },
    ],
  ];

  it.each(KINDS)('is cleared past %s', async (_, make) => {
    const fileId = await make();
    expect(await change(owner, fileId, { expiresAt: null })).toMatchObject({ expiresAt: null });
    api.stack.advanceClock(DAY);
    await api.stack.expireItems();
    await api.prune();
    expect(await textOf(owner.get(`/api/files/${fileId}`))).toBe('one');
  });

  it.each(KINDS)('is moved past %s, in one transaction', async (_, make) => {
    const fileId = await make();
    const expiresAt = api.in(2 * DAY);
    await api.stack.settle();
    const { calls, stop } = api.stack.intercept();
    expect(await change(owner, fileId, { expiresAt }).finally(stop)).toMatchObject({ expiresAt });
    expect(calls.filter(({ operation }) => operation === 'TransactWriteItems')).toHaveLength(1);

    api.stack.advanceClock(DAY);
    expect(await history(owner, fileId)).toMatchObject([{ endsAt: expiresAt }]);
    api.stack.advanceClock(DAY);
    await refusal(owner.get(`/api/files/${fileId}`), 404);
  });

  it('changes nothing when it is the value shown', async () => {
    const { fileId, expiresAt } = await upload(owner, { expires: 1 });
    await change(owner, fileId, { expiresAt });
    await upload(owner, { fileId });
    expect(await metadata(owner, fileId)).toMatchObject({ expiresAt: null });
  });

  it("leaves alone a version's expiry that is not in the way", async () => {
    const { fileId } = await upload(owner);
    const { expiresAt } = await upload(owner, { fileId, expires: 1 });
    const end = (await change(owner, fileId, { expires: '7d' })).expiresAt;
    expect(await history(owner, fileId)).toMatchObject([{ endsAt: end }, { endsAt: expiresAt }]);
  });

  it("shows in every answer about a version, also when the version's own expiry is cleared", async () => {
    const { id: fileId, expiresAt: endsAt } = await share(owner, { expires: 1 });
    const shown = { expiresAt: null, endsAt };

    expect(await upload(owner, { fileId })).toMatchObject(shown);
    expect(await body(owner.patch(`/api/files/${fileId}/expiration`, { expiresAt: null }))).toMatchObject({
      latestVersion: shown,
    });
    expect(await body(owner.get('/api/files'))).toMatchObject([{ latestVersion: shown }]);
  });
});
