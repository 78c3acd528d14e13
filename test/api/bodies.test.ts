import { describe, expect, it } from 'vitest';
import { join } from '../fixtures/bytes.ts';
import { DAY, useApi } from './support/api.ts';
import { body, data, refusal, textOf } from './support/http.ts';
import { form, history, idInLink, metadata, share, upload } from './support/uploads.ts';
import { leavesNothing } from './support/ways.ts';

const api = useApi();

const part = (disposition, content, type) =>
  `Content-Disposition: form-data; ${disposition}\r\n${type ? `Content-Type: ${type}\r\n` : ''}\r\n${content}\r\n`;
const FILE = part('name="file"; filename="a.txt"', 'hello', 'text/plain');
const multipart = (parts, boundary = 'b-1') =>
  `${parts.map((it) => `--${boundary}\r\n${it}`).join('')}--${boundary}--\r\n`;
const typed = (type = 'multipart/form-data; boundary=b-1') => ({ 'content-type': type });

/** Each form route gives `post(body, headers)`, and `stored(reply)`, which gives the id of the file. */
const FORM_ROUTES = {
  '/api/files/upload': async (user) => ({
    post: (...request) => user.post('/api/files/upload', ...request),
    stored: async (reply) => (await body(reply, 201)).fileId,
  }),
  '/api/files': async (user) => ({
    post: (...request) => user.post('/api/files', ...request),
    stored: async (reply) => (await data(reply)).id,
  }),
  '/': async (user) => ({
    post: (...request) => user.post('/', ...request),
    stored: async (reply) => idInLink(await textOf(reply)),
  }),
  '/api/files/{fileId}/suggestions': async (user) => {
    const { id, urlPath } = await share(user, { allowSuggestions: true });
    const author = await api.newUser();
    const path = `/api/files/${id}/suggestions`;
    return {
      post: (...request) => author.post(path, ...request),
      stored: async (reply) =>
        (await data(user.post(`${path}/${(await data(reply)).id}/accept`, { applyExpiry: true }))).fileId,
      cleanUp: async () => {
        expect(await data(user.get(path)), urlPath).toEqual([]);
        await body(user.delete(`/api/files/${id}`));
      },
    };
  },
};

describe.each(Object.entries(FORM_ROUTES))('a form to %s', (_, open) => {
  async function send(text, type) {
    const user = await api.newUser();
    const { post, stored } = await open(user);
    const fileId = await stored(post(Buffer.from(text), typed(type)));
    return { ...(await history(user, fileId)).at(-1), text: await textOf(user.get(`/api/files/${fileId}`)) };
  }

  it('may be written as .NET and PowerShell write it', async () => {
    const file = part(`name=file; filename="=?utf-8?B?w6kudHh0?="; filename*=utf-8''%C3%A9.txt`, 'hello');
    const version = await send(multipart([file]), 'multipart/form-data; boundary="b-1"');
    expect(version).toMatchObject({ filename: 'é.txt', text: 'hello' });
  });

  it.each([
    ['"27" monitor.txt"', '27" monitor.txt'],
    ['my notes.txt', 'my notes.txt'],
    ['"=?utf-8?B?w6l0w6kudHh0?="', 'été.txt'],
    ['"=?utf-8?B?w6l0ww==?=\r\n =?utf-8?B?qS50eHQ=?="', 'été.txt'],
    ['"=?ISO-8859-1?Q?l=27=E9t=E9_1.txt?="', "l'été 1.txt"],
  ])('may write its file name as %s', async (written, filename) => {
    expect(await send(multipart([part(`name="file"; filename=${written}`, 'hello')]))).toMatchObject({
      filename,
    });
  });

  it('is refused where its file name could only be guessed', async () => {
    const { post } = await open(await api.newUser());
    for (const written of ['filename="27" a.txt"; name="file"', 'name=file; filename="=?x-none?B?YQ==?="'])
      await refusal(post(multipart([part(written, 'hello')]), typed()), 400, 'INVALID_FILENAME');
  });

  it('is asked for, with a command that works, when the file comes as the whole body', async () => {
    const { post } = await open(await api.newUser());
    for (const bytes of [
      join('\x89PNG\xff'),
      'plain text',
      '{"a": 1}',
      'key=value',
      Buffer.alloc(3_000_000, 1),
    ]) {
      const { json } = await post(bytes, typed('application/x-www-form-urlencoded'));
      expect(json.error).toContain(`-F file=@notes.txt ${api.stack.url}/`);
    }
  });

  it('may have any valid boundary and content type', async () => {
    const type = 'Multipart/Form-Data;charset=utf-8;boundary="--=_Part.1"';
    expect(await send(multipart([FILE], '--=_Part.1'), type)).toMatchObject({ text: 'hello' });
  });

  it('may have its fields before the file, after it, or in one JSON part', async () => {
    const expiresAt = api.in(DAY);
    const field = part('name="expiresAt"', expiresAt);
    const json = (disposition) => part(disposition, JSON.stringify({ expiresAt }), 'application/json');
    for (const fields of [field, json('name="metadata"'), json('name="data"; filename="blob"')]) {
      for (const parts of [
        [fields, FILE],
        [FILE, fields],
      ]) {
        const user = await api.newUser();
        const { post, stored } = await open(user);
        const fileId = await stored(post(multipart(parts), typed()));
        const ends = [await metadata(user, fileId), (await history(user, fileId)).at(-1)];
        expect(ends.map((it) => it.expiresAt)).toContain(expiresAt);
      }
    }
  });

  it('may carry a JSON file, which is not taken for its fields', async () => {
    const json = '{"expiresAt": "nonsense"}';
    const file = part('name="file"; filename="a.json"', json, 'application/json');
    expect(await send(multipart([file]))).toMatchObject({ text: json, mimeType: 'application/json' });
  });

  it('is refused when it is cut off, doubled or lacks its file', () =>
    leavesNothing(api, async (user) => {
      const { post, cleanUp } = await open(user);
      const whole = multipart([FILE]);
      const broken = {
        'cut inside the file': whole.slice(0, whole.indexOf('hello') + 3),
        'cut inside a later field': multipart([FILE, part('name="expires"', '24')]).slice(0, -12),
        'two files': multipart([FILE, FILE]),
        'a second file under another name': multipart([FILE, FILE.replace('"file"', '"other"')]),
        'two values for a field': multipart([FILE, part('name="expires"', '1'), part('name="expires"', '2')]),
        'a broken JSON part': multipart([FILE, part('name="metadata"', '{"expires":', 'application/json')]),
        'nothing at all': '',
      };
      for (const [kind, text] of Object.entries(broken)) {
        expect.soft((await post(text, typed())).status, kind).toBe(400);
      }
      await refusal(post(whole, typed('multipart/form-data')), 400, 'INVALID_BODY');
      await refusal(post(multipart([part('name="expires"', '1')]), typed()), 400, 'FILE_REQUIRED');
      const unpicked = part('name="file"; filename=""', '', 'application/octet-stream');
      await refusal(post(multipart([unpicked]), typed()), 400, 'FILE_REQUIRED');
      await cleanUp?.();
    }));
});

it('survives field names that trip parsers', async () => {
  const fields = ['a', 'a[]', '__proto__', 'constructor'].map((name) => part(`name="${name}"`, 'x'));
  await body(api.admin.post('/api/files/upload', multipart([...fields, FILE]), typed()), 201);
});

it('applies a password and an expiry that follow the file', async () => {
  const expiresAt = api.in(DAY);
  const file = await share(api.admin, { password: 'pw', expiresAt });
  expect(file).toMatchObject({ password: true, expiresAt });
  await refusal(api.anonymous.get(file.downloadUrl), 401);
});

it('reads values as people type them', async () => {
  const file = { visibility: ' private', allowSuggestions: 'True', maxDownloads: ' 3 ', password: '' };
  const expected = { visibility: 'PRIVATE', allowSuggestions: true, maxDownloads: 3, password: false };
  expect(await share(api.admin, file)).toMatchObject(expected);
  expect(await upload(api.admin, { fileId: '', baseVersion: '', sha256: '' })).toMatchObject({
    versionNumber: 1,
  });
});

it.each([
  ['visibility', 'secret'],
  ['allowSuggestions', 'maybe'],
  ['maxDownloads', '0'],
  ['maxDownloads', '1.5'],
  ['sha256', 'abc'],
])('names the field when %s is %s', async (field, value) => {
  expect(await refusal(api.admin.post('/api/files', form({ [field]: value })), 400)).toContain(field);
});

describe.each([
  ['/api/files/upload', 202],
  ['/api/files/chunks', 200],
])('JSON to %s', (path, success) => {
  const json = JSON.stringify({ filename: 'é 100%+&=.txt', size: 5 });

  it.each([
    ['a byte-order mark', `\ufeff${json}`, typed('application/json')],
    ['a charset', json, typed('application/json; charset=utf-8')],
    ["curl -d's content type", json, typed('application/x-www-form-urlencoded')],
    ['a text content type', json, typed('text/plain')],
    ['no content type', Buffer.from(json), {}],
  ])('may come with %s', async (_, text, headers) => {
    const user = await api.newUser();
    await body(user.post(path, text, headers), success);
    expect(await body(user.get('/api/uploads'))).toMatchObject([{ filename: 'é 100%+&=.txt', size: 5 }]);
  });

  it('is refused when it is not one whole object', async () => {
    for (const text of ['', '{"filename":', '[]', 'null', '"text"', join('\xff\xfe\x00')]) {
      await refusal(api.admin.post(path, text, typed('application/json')), 400);
    }
  });

  it('is refused by the name of the field that is wrong', async () => {
    for (const size of [undefined, null, -1, 1.5, 'five', [5], 1e30]) {
      expect(await refusal(api.admin.post(path, { filename: 'a', size }), 400)).toContain('size');
    }
    expect(await refusal(api.admin.post(path, { filename: 7, size: 1 }), 400)).toContain('filename');
  });
});

it.each([
  ['/a.txt', 404],
  ['/api/files/upload', 405],
])('a file that is PUT to %s is answered with a command that works', async (path, status) => {
  const reply = await (await api.newUser()).request('PUT', path, 'hello');

  expect(reply.status).toBe(status);
  expect(reply.json.error).toContain(`-F file=@notes.txt ${api.stack.url}/api/files/upload`);
});
