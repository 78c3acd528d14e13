import { beforeAll, describe, expect, it } from 'vitest';
import { MB, noise, sha256 } from '../../fixtures/bytes.ts';
import { html, png, svg } from '../../fixtures/documents.ts';
import { expectAfter, MINUTE, useApi } from '../support/api.ts';
import { body, bytesOf, data, savedName, send, statusOf, textOf } from '../support/http.ts';
import { grant, openUpload, putAndWait, suggest, upload, versionPath } from '../support/uploads.ts';

const api = useApi();
const ATTACHMENT = {
  'content-type': 'application/octet-stream',
  'content-disposition': expect.stringMatching(/^attachment/),
};
let user;
let author;

beforeAll(async () => {
  [user, author] = [await api.newUser(), await api.newUser()];
});

const store = async (file) => (await putAndWait(user, await openUpload(user, file))).result;

async function suggestionPath(file) {
  const { fileId } = await upload(user, { allowSuggestions: true });
  await grant(user, fileId, author, 'SUGGESTER');
  const path = `/api/files/${fileId}/suggestions`;
  const { result } = await putAndWait(author, await openUpload(author, file, path));
  return `${path}/${result.id}`;
}

describe.each([
  ['the latest version', async (file) => `/api/files/${(await store(file)).fileId}`],
  ['one version', async (file) => versionPath(await store(file))],
  ['a shared file', async (file) => `/api/files/${(await store(file)).fileId}/download`],
  ['a share link', async (file) => `/s/${(await store(file)).fileId}/name`],
  ['a suggestion', suggestionPath],
])('downloading %s', (_, pathOf) => {
  const name = 'Résumé 履歴書; 15% "final".html';
  const large = noise(4 * MB + 1);
  let smallPath;
  let largePath;

  beforeAll(async () => {
    smallPath = await pathOf({ name, bytes: html() });
    largePath = await pathOf({ name, bytes: large });
  });

  it('gives an attachment that no browser would run', async () => {
    const reply = await user.get(smallPath);
    expect(reply.headers).toMatchObject({ ...ATTACHMENT, 'x-content-type-options': 'nosniff' });
    expect(savedName(reply)).toBe(name);
    expect(reply.bytes).toEqual(html());
  });

  it('gives 4 MB itself, and redirects one byte more to the bucket, uncached', async () => {
    const full = await user.get(await pathOf({ name: 'full.bin', bytes: large.subarray(0, 4 * MB) }));
    expect([full.status, sha256(full.bytes)]).toEqual([200, sha256(large.subarray(0, 4 * MB))]);

    const { status, headers } = await user.get(largePath);
    expect([status, headers['cache-control']]).toEqual([302, expect.stringContaining('no-store')]);
    expect(new URL(headers.location).origin).not.toBe(api.stack.url);
    const fromBucket = await send('GET', headers.location);
    expect(fromBucket.headers).toMatchObject(ATTACHMENT);
    expect(savedName(fromBucket)).toBe(name);
    expect(sha256(fromBucket.bytes)).toBe(sha256(large));
  });

  it('answers HEAD with the real size and no redirect', async () => {
    for (const [path, { length }] of [
      [smallPath, html()],
      [largePath, large],
    ]) {
      const { status, headers } = await user.head(path);
      expect({ status, ...headers }).toMatchObject({
        status: 200,
        ...ATTACHMENT,
        'content-length': `${length}`,
      });
    }
  });

  it('honours If-None-Match in all its forms', async () => {
    for (const path of [smallPath, largePath]) {
      const { etag } = (await user.head(path)).headers;
      for (const value of [etag, `W/${etag}`, `"other", ${etag}`, '*']) {
        expect(await statusOf(user.get(path, { 'if-none-match': value })), value).toBe(304);
      }
    }
    expect(await statusOf(user.get(smallPath, { 'if-none-match': '"other"' }))).toBe(200);
  });

  it('sends a Range request to the bucket', async () => {
    const headers = { range: 'bytes=2-8' };
    const redirect = await user.get(smallPath, headers);
    expect(await send('GET', redirect.headers.location, { headers })).toMatchObject({
      status: 206,
      text: 'doctype',
    });
  });

  it('gives a short-lived URL for ?redirect=false', async () => {
    const { url, expiresAt } = await body(user.get(`${smallPath}?redirect=false`));
    expectAfter(expiresAt, api.stack.now(), 5 * MINUTE);
    expect(await bytesOf(send('GET', url))).toEqual(html());
    expect(await statusOf(send('GET', url.split('?')[0]))).toBe(403);
  });
});

it('changes the ETag when a new version comes', async () => {
  const { fileId } = await upload(user);
  const { etag } = (await user.get(`/api/files/${fileId}`)).headers;
  await upload(user, { fileId, bytes: 'newer' });
  expect(await textOf(user.get(`/api/files/${fileId}`, { 'if-none-match': etag }))).toBe('newer');
});

it('lets no shared cache keep a private download', async () => {
  const { headers } = await user.get(`/api/files/${(await upload(user)).fileId}`);
  expect(headers['cache-control']).toMatch(/private|no-store/);
});

it('gives the bytes of a suggestion that came as a form', async () => {
  const { fileId } = await upload(user, { allowSuggestions: true, visibility: 'PUBLIC' });
  const { id } = await data(suggest(author, fileId, { bytes: 'idea' }));
  const path = `/api/files/${fileId}/suggestions/${id}`;
  expect(await textOf(user.get(path))).toBe('idea');
  expect(await textOf(send('GET', (await body(user.get(`${path}?redirect=false`))).url))).toBe('idea');
});

it.each([
  ['photo.png', png(), 'image/png', /^inline/],
  ['page.html', html(), 'application/octet-stream', /^attachment/],
  ['logo.svg', svg(), 'application/octet-stream', /^attachment/],
])('serves %s safely for ?inline=true', async (name, bytes, type, disposition) => {
  const { fileId } = await upload(user, { name, bytes });
  const { url } = await body(user.get(`/api/files/${fileId}?inline=true&redirect=false`));
  const reply = await send('GET', url);
  expect(reply.type).toBe(type);
  expect(reply.headers['content-disposition']).toMatch(disposition);
});
