import { beforeEach, describe, expect, it } from 'vitest';
import { MINUTE, useApi } from '../support/api.ts';
import { atOnce, body, data, inTurn, refusal, statusOf, tally, textOf } from '../support/http.ts';
import { form, share } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
const PASSWORD = 'piñata-ключ-7 100%+';
let user;
let file;

beforeEach(async () => {
  user = await api.newUser();
  file = await share(user, { bytes: 'secret', password: PASSWORD, allowSuggestions: true });
});

const header = (password) => ({ 'x-file-password': encodeURIComponent(password) });
const attempt = (password, path = file.downloadUrl) => api.anonymous.get(path, header(password));

function passwordForm(password) {
  const fields = new FormData();
  fields.append('password', password);
  return fields;
}

describe.each([
  ['the header', (password) => attempt(password)],
  ['a JSON body', (password) => api.anonymous.post(file.downloadUrl, { password })],
  [
    'a URL-encoded form',
    (password) => api.anonymous.post(file.downloadUrl, new URLSearchParams({ password })),
  ],
  ['a multipart form', (password) => api.anonymous.post(file.downloadUrl, passwordForm(password))],
])('a password in %s', (_, tryIt) => {
  it('unlocks in any script and either Unicode form, and in no other spelling', async () => {
    for (const form of ['NFC', 'NFD']) expect(await textOf(tryIt(PASSWORD.normalize(form)))).toBe('secret');
    await refusal(tryIt(PASSWORD.toUpperCase()), 401, 'WRONG_PASSWORD');
    await refusal(tryIt(''), 401, 'PASSWORD_REQUIRED');
  });
});

it('never fails on a header that is not valid percent-encoding', async () => {
  await refusal(api.anonymous.get(file.downloadUrl, { 'x-file-password': '100%' }), 401, 'WRONG_PASSWORD');
});

it('takes no password from the query, where logs would keep it', async () => {
  await refusal(api.anonymous.get(`${file.downloadUrl}?password=${encodeURIComponent(PASSWORD)}`), 401);
});

it.each(['null', '0042', ' spaced '])('treats the password %j as text', async (password) => {
  const { downloadUrl } = await share(user, { bytes: 'text', password });
  await refusal(api.anonymous.get(downloadUrl), 401);
  expect(await textOf(attempt(password, downloadUrl))).toBe('text');
});

it('confirms no ETag without the password', async () => {
  const { etag } = (await user.head(file.downloadUrl)).headers;
  expect(await statusOf(api.anonymous.get(file.downloadUrl, { 'if-none-match': etag }))).toBe(401);
  expect((await api.anonymous.head(file.downloadUrl)).headers).not.toHaveProperty('etag');
});

it('stops taking the old password once it is changed', async () => {
  await data(user.patch(`/api/files/${file.id}`, { password: 'new' }));
  await refusal(attempt(PASSWORD), 401);
  expect(await textOf(attempt('new'))).toBe('secret');
});

it('wants the password with a suggestion too', async () => {
  const stranger = await api.newUser();
  const path = `/api/files/${file.id}/suggestions`;
  await refusal(stranger.post(path, form()), 401, 'PASSWORD_REQUIRED');
  await data(stranger.post(path, form(), header(PASSWORD)));
});

describe('wrong tries', () => {
  it('lock one file after ten, across routes, for 15 minutes', async () => {
    const paths = [file.downloadUrl, file.url, `/api/files/${file.id}`, `/api/files/${file.id}/metadata`];
    expect(tally(await inTurn(10, (n) => attempt('wrong', paths[n % 4])))).toEqual({ 401: 10 });
    const locked = await api.anonymous.get(file.downloadUrl, {
      ...header(PASSWORD),
      'x-forwarded-for': '192.0.2.1',
    });
    await refusal(locked, 429, 'TOO_MANY_TRIES');
    expect(Number(locked.headers['retry-after'])).toBeGreaterThan(0);

    await body(user.get(file.downloadUrl));
    await body(attempt('other', (await share(user, { password: 'other' })).downloadUrl));
    api.stack.advanceClock(14 * MINUTE);
    await refusal(attempt(PASSWORD), 429);
    api.stack.advanceClock(2 * MINUTE);
    expect(await textOf(attempt(PASSWORD))).toBe('secret');
  });

  it('get no more than ten verdicts when they come at once', async () => {
    expect(tally(await atOnce(16, (n) => attempt(`guess ${n}`)))).toEqual({ 401: 10, 429: 6 });
  });

  it('do not include right passwords or missing ones', async () => {
    await inTurn(11, () => refusal(api.anonymous.get(file.downloadUrl), 401));
    await inTurn(9, () => refusal(attempt('wrong'), 401));
    expect(tally(await inTurn(3, () => attempt(PASSWORD)))).toEqual({ 200: 3 });
  });
});

it('takes a password that is typed into the header as raw UTF-8 or Latin-1, and explains a damaged one', async () => {
  const { id } = await share(api.admin, { password: 'piñata', bytes: 'sweets' });
  const tried = (header) => api.anonymous.get(`/api/files/${id}`, { 'x-file-password': header });

  for (const header of [Buffer.from('piñata').toString('latin1'), 'piñata'])
    expect((await tried(header)).text).toBe('sweets');
  expect(await refusal(tried('pi??ata'), 401)).toMatch(/percent-encode/);
  expect(await refusal(tried('pinata'), 401)).not.toMatch(/percent-encode/);
});
