import { once } from 'node:events';
import { get } from 'node:http';
import { beforeEach, describe, expect, it } from 'vitest';
import { MB, noise } from '../../fixtures/bytes.ts';
import { expectAfter, HOUR, MINUTE, useApi } from '../support/api.ts';
import { atOnce, body, BROWSER, data, refusal, send, statusOf, tally, textOf } from '../support/http.ts';
import { grant, metadata, openChunks, share, upload } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let user;

beforeEach(async () => {
  user = await api.newUser();
});

const downloads = async ({ id }) => (await metadata(user, id)).downloads;

it('gives exactly 3 of 20 simultaneous downloads of a 3-download link', async () => {
  const file = await share(user, { maxDownloads: 3 });
  const paths = [file.downloadUrl, `${file.downloadUrl}?redirect=false`, `/api/files/${file.id}`];
  expect(tally(await atOnce(20, (n) => api.anonymous.get(paths[n % 3])))).toEqual({ 200: 3, 410: 17 });
  expect(await downloads(file)).toBe(3);
});

it('counts every download while new versions arrive', async () => {
  const file = await share(user);
  await atOnce(16, (n) =>
    n % 4 ? body(api.anonymous.get(file.downloadUrl)) : upload(user, { fileId: file.id }),
  );
  expect(await downloads(file)).toBe(12);
});

it('keeps a one-time link for the person, after HEAD and a chat preview', async () => {
  const file = await share(user, { bytes: 'once', maxDownloads: 1 });
  for (const path of [file.url, file.downloadUrl]) await body(api.anonymous.head(path));
  for (const headers of [{ 'user-agent': 'Slackbot-LinkExpanding 1.0' }, { range: 'bytes=0-99' }, BROWSER]) {
    expect(await api.anonymous.get(file.url, headers)).toMatchObject({ status: 200, type: 'text/html' });
  }
  expect(await textOf(api.anonymous.get(file.downloadUrl))).toBe('once');
  await refusal(api.anonymous.get(file.downloadUrl), 410, 'DOWNLOADS_USED_UP');
  expect(await statusOf(api.anonymous.head(file.downloadUrl))).toBe(410);
  expect(await metadata(api.anonymous, file.id)).toMatchObject({ downloads: 1, maxDownloads: 1 });
});

it('counts neither refusals, nor 304s, nor the owner, nor collaborators', async () => {
  const file = await share(user, { password: 'pw', maxDownloads: 1 });
  const viewer = await api.newUser();
  const unlocked = api.anonymous.with({ 'x-file-password': 'pw' });
  await grant(user, file.id, viewer, 'VIEWER');
  await body(viewer.get(file.downloadUrl));
  const { etag } = (await user.get(file.downloadUrl)).headers;
  await refusal(api.anonymous.post(file.downloadUrl, { password: 'wrong' }), 401);
  await refusal(unlocked.get(`${file.downloadUrl}?redirect=maybe`), 400);
  await body(unlocked.get(file.downloadUrl, { 'if-none-match': etag }), 304);
  expect(await downloads(file)).toBe(0);
});

it('counts ranges, URLs, the share link and signed-in strangers', async () => {
  const file = await share(user);
  await body(api.anonymous.get(file.downloadUrl, { range: 'bytes=1-' }), 302);
  await body(api.anonymous.get(`${file.downloadUrl}?inline=true&redirect=false`));
  await body(api.anonymous.get(file.url));
  await body((await api.newUser()).post(file.downloadUrl));
  expect(await downloads(file)).toBe(4);
});

it('opens a used-up link again when the limit is raised or cleared, but not for a new version', async () => {
  const file = await share(user, { maxDownloads: 1 });
  const fetchTwice = async () => tally(await atOnce(2, () => api.anonymous.get(file.downloadUrl)));
  expect(await fetchTwice()).toEqual({ 200: 1, 410: 1 });
  await upload(user, { fileId: file.id });
  expect(await fetchTwice()).toEqual({ 410: 2 });
  await data(user.patch(`/api/files/${file.id}`, { maxDownloads: 2 }));
  expect(await fetchTwice()).toEqual({ 200: 1, 410: 1 });
  await data(user.patch(`/api/files/${file.id}`, { maxDownloads: null }));
  expect(await fetchTwice()).toEqual({ 200: 2 });
});

describe('the share link of a limited file', () => {
  it.each([
    { 'user-agent': 'curl/8.5.0' },
    { 'user-agent': 'Wget/1.21.3' },
    { 'user-agent': 'Wget/2.1.0', ...BROWSER },
    { 'user-agent': 'aria2/1.36.0' },
    { 'user-agent': 'HTTPie/3.2.1' },
    { 'user-agent': 'Mozilla/5.0 (Windows NT; Windows NT 10.0; en-US) WindowsPowerShell/5.1.19041.1' },
    { 'user-agent': 'Mozilla/5.0 (Linux; Ubuntu 24.04; en-US) PowerShell/7.4.1' },
  ])('gives $user-agent the file, counted, and then an error', async (headers) => {
    const file = await share(user, { name: 'a.mp3', maxDownloads: 1 });
    const tool = api.anonymous.with(headers);
    await body(tool.head(file.url));

    expect(await tool.get(file.url)).toMatchObject({ status: 200, type: 'application/octet-stream' });
    await refusal(tool.get(file.url), 410, 'DOWNLOADS_USED_UP');
  });

  it('gives a tool an error, and not a page, where the password is missing', async () => {
    const file = await share(user, { password: 'pw', maxDownloads: 1 });
    await refusal(api.anonymous.get(file.url, { 'user-agent': 'Wget/1.21.3' }), 401, 'PASSWORD_REQUIRED');
  });

  it.each(['WhatsApp/2.23', 'PycURL/7.45 libcurl/8.5.0', 'python-requests/2.32'])(
    'gives %s the page',
    async (agent) => {
      const file = await share(user, { maxDownloads: 1 });
      expect(await api.anonymous.get(file.url, { 'user-agent': agent })).toMatchObject({ type: 'text/html' });
      expect(await downloads(file)).toBe(0);
    },
  );
});

it('gives an inline URL of a limited link five minutes', async () => {
  const file = await share(user, { maxDownloads: 1 });
  const { url, expiresAt } = await body(api.anonymous.get(`${file.downloadUrl}?redirect=false&inline=true`));
  expectAfter(expiresAt, api.stack.now(), 5 * MINUTE);
  api.stack.advanceClock(6 * MINUTE);
  expect(await statusOf(send('GET', url))).toBe(403);
});

describe('ranges of a limited link', () => {
  const bytes = noise(4 * MB + 1);
  const range = (file, headers?) => api.anonymous.get(file.downloadUrl, { range: 'bytes=100-', ...headers });

  async function shareLarge(settings) {
    const chunks = await openChunks(user, { bytes, maxDownloads: 1, ...settings });
    return data(chunks.complete(await chunks.putAll()));
  }

  /** Loopback has many addresses, and fetch cannot choose its own. */
  async function statusFrom(localAddress, file) {
    const request = get(file.downloadUrl, { localAddress, headers: { range: 'bytes=100-' } });
    const [response] = await once(request, 'response');
    return response.resume().statusCode;
  }

  it('are free for an hour after a count, for that address alone', async () => {
    const file = await shareLarge({});
    await body(api.anonymous.get(file.downloadUrl), 302);
    api.stack.advanceClock(HOUR - MINUTE);

    const rest = await send('GET', (await range(file)).headers.location, {
      headers: { range: 'bytes=100-' },
    });
    expect(rest.bytes.equals(bytes.subarray(100))).toBe(true);
    await body(api.anonymous.get(file.url, { range: 'bytes=100-', 'user-agent': 'curl/8.5.0' }), 302);
    await refusal(api.anonymous.get(file.downloadUrl), 410);
    expect(await statusFrom('127.0.0.2', file)).toBe(410);

    api.stack.advanceClock(2 * MINUTE);
    await refusal(range(file), 410);
    expect(await downloads(file)).toBe(1);
  });

  it.each([1, 3])('count once when eight come at once, under a limit of %i', async (maxDownloads) => {
    const file = await shareLarge({ maxDownloads });
    expect(tally(await atOnce(8, () => range(file)))).toEqual({ 302: 8 });
    expect(await downloads(file)).toBe(1);
  });

  it('still need the password, an open link and the same version', async () => {
    const file = await shareLarge({ password: 'pw' });
    const unlock = { 'x-file-password': 'pw' };
    await body(range(file, unlock), 302);

    await refusal(range(file), 401);
    await shareLarge({ fileId: file.id });
    await refusal(range(file, unlock), 410);
    await data(user.patch(`/api/files/${file.id}`, { visibility: 'PRIVATE' }));
    await refusal(range(file, unlock), 404);
  });

  it('each count on a file of 4 MB', async () => {
    const file = await shareLarge({ bytes: bytes.subarray(1) });
    expect([await statusOf(range(file)), await statusOf(range(file))]).toEqual([302, 410]);
  });
});
