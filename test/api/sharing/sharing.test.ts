import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, MINUTE, useApi } from '../support/api.ts';
import { body, BROWSER, data, refusal, savedName, statusOf, textOf } from '../support/http.ts';
import { form, history, metadata, share, upload, versionPath } from '../support/uploads.ts';
import { leavesNothing } from '../support/ways.ts';

const api = useApi();
let user;

beforeEach(async () => {
  user = await api.newUser();
});

const change = (file, changes) => data(user.patch(`/api/files/${file.id}`, changes));

it('shares a file in public, as one of the same files that have versions', async () => {
  const file = await share(user, { name: 'notes.txt', bytes: 'hello' });
  expect(file).toMatchObject({
    name: 'notes.txt',
    size: 5,
    mimeType: 'text/plain',
    url: `${api.stack.url}/s/${file.id}/notes.txt`,
    urlPath: `/s/${file.id}/notes.txt`,
    downloadUrl: `${api.stack.url}/api/files/${file.id}/download`,
    visibility: 'PUBLIC',
    password: false,
    allowSuggestions: false,
    expiresAt: null,
    downloads: 0,
    maxDownloads: null,
  });
  expect(await metadata(user, file.id)).toEqual(file);
  await upload(user, { fileId: file.id, bytes: 'newer' });
  expect(await textOf(api.anonymous.get(file.url))).toBe('newer');
});

it('tells a stranger nothing about the owner', async () => {
  const file = await share(user);
  const seen = [api.anonymous.get(`/api/files/${file.id}/metadata`), api.anonymous.get(file.url, BROWSER)];
  for (const reply of seen) expect(await textOf(reply)).not.toContain(user.username);
});

it('refuses a domain when the stack has none', () =>
  leavesNothing(api, (owner) => refusal(owner.post('/api/files', form({ domain: 'example.com' })), 400)));

it("never publishes what was meant as a private file's next version", async () => {
  const { fileId } = await upload(user);
  expect(await refusal(user.post('/api/files', form({ fileId })), 400)).toContain('fileId');
});

describe('changing a file', () => {
  const SETTINGS = { password: 'pw', maxDownloads: 3, allowSuggestions: true };

  it('keeps what is absent and clears what is null', async () => {
    const file = await share(user, SETTINGS);
    expect(await change(file, { visibility: 'private' })).toEqual({
      ...file,
      visibility: 'PRIVATE',
      published: false,
    });
    const cleared = await change(file, { password: null, maxDownloads: null, allowSuggestions: null });
    expect(cleared).toMatchObject({ password: false, maxDownloads: null, allowSuggestions: false });
    expect(cleared.visibility).toBe('PRIVATE');
  });

  it('never makes a file public by clearing its visibility', async () => {
    const file = await share(user, { visibility: 'PRIVATE' });
    expect(await change(file, { visibility: null })).toMatchObject({ visibility: 'PRIVATE' });
  });

  it('changes nothing when one of the changes is refused', async () => {
    const file = await share(user, SETTINGS);
    await refusal(user.patch(`/api/files/${file.id}`, { password: null, name: 'a.exe' }), 415);
    expect(await metadata(user, file.id)).toEqual(file);
  });

  it('loses none of several changes that come at once', async () => {
    const file = await share(user);
    const changes = Object.entries(SETTINGS).map(([key, value]) => change(file, { [key]: value }));
    await Promise.all([...changes, upload(user, { fileId: file.id, bytes: 'newer' })]);
    expect(await metadata(user, file.id)).toMatchObject({ ...SETTINGS, password: true, size: 5 });
  });

  it('takes effect at once on the link', async () => {
    const file = await share(user);
    const statusAfter = async (changes) =>
      statusOf(api.anonymous.get((await change(file, changes)).downloadUrl));
    expect(await statusAfter({ visibility: 'PRIVATE' })).toBe(404);
    expect(await statusAfter({ visibility: 'PUBLIC', password: 'pw' })).toBe(401);
    expect(await statusAfter({ password: null })).toBe(200);
  });

  it("keeps the owner's name through new versions and reverts, until it is cleared", async () => {
    const file = await share(user, { name: 'one.txt', bytes: 'one' });
    await change(file, { name: 'Chosen.txt' });
    const second = await upload(user, { fileId: file.id, name: 'two.txt', bytes: 'two' });
    await body(user.post(`${versionPath(second)}/revert`));
    expect(await body(user.get('/api/files'))).toMatchObject([{ filename: 'Chosen.txt' }]);
    const byOldLink = await api.anonymous.get(file.url);
    expect([byOldLink.text, savedName(byOldLink)]).toEqual(['two', 'Chosen.txt']);
    expect(savedName(await user.get(versionPath(second)))).toBe('two.txt');
    expect(await change(file, { name: null })).toMatchObject({ name: 'two.txt' });
  });
});

describe("a whole file's expiry", () => {
  it("is set and cleared apart from its versions' own", async () => {
    const file = await share(user, { expires: 1 });
    const path = `/api/files/${file.id}/expiry`;
    const expiresAt = api.in(DAY);
    expect(await data(user.post(path, { expiresAt }))).toEqual({ ...file, expiresAt, linkEndsAt: expiresAt });
    expect(await history(user, file.id)).toMatchObject([{ expiresAt: null }]);
    expect(await data(user.delete(path))).toEqual({ ...file, expiresAt: null, linkEndsAt: null });
  });

  it('is shown as the sooner end when the only version expires first', async () => {
    const { fileId, expiresAt } = await upload(user, { expires: 1 });
    expect(await data(user.post(`/api/files/${fileId}/expiry`, { expiresAt: api.in(DAY) }))).toMatchObject({
      expiresAt,
    });
  });

  it('is not outlived by a download URL', async () => {
    const file = await share(user, { expiresAt: api.in(MINUTE) });
    const link = await body(api.anonymous.get(`${file.downloadUrl}?redirect=false`));
    expect(Date.parse(link.expiresAt)).toBeLessThanOrEqual(Date.parse(file.expiresAt) + 1000);
  });
});
