import { describe, expect, it } from 'vitest';
import { useApi } from '../support/api.ts';
import { makeFolder, store } from '../support/folders.ts';
import { body, data, refusal, savedName, send, textOf } from '../support/http.ts';
import { metadata, upload } from '../support/uploads.ts';
import { accepted, EVERY_WAY, leavesNothing } from '../support/ways.ts';

const api = useApi();

const KEPT = [
  'Résumé 履歴書.pdf',
  'picnic 🧺.jpg',
  'Budget 2030–31 “final”.pdf',
  'C++ notes #2 (draft).txt',
  '15% off.png',
  'a%20b.txt',
  'a; b.txt',
  '27" monitor.txt',
  'site.tar.gz',
  'Makefile',
  '.editorconfig',
  `${'履'.repeat(251)}.txt`,
];

const CHANGED = [
  ['C:\\Users\\sam\\notes.txt', 'notes.txt'],
  ['../../etc/notes.txt', 'notes.txt'],
];

const REFUSED = [
  [`${'a'.repeat(252)}.txt`, /255/],
  ['bell\x07.txt', /control/i],
  ['two\nlines.txt', /control/i],
  ['escape\x1b[31m.txt', /control/i],
];

describe.each(EVERY_WAY)('by %s', (_, way) => {
  it('keeps a name as it was typed, and drops a path', async () => {
    const user = await api.newUser();
    const cases = [...KEPT.map((name) => [name, name]), ...CHANGED];
    for (const [name, kept] of cases) expect((await accepted(way, user, { name })).filename).toBe(kept);
    const listed = (await body(user.get('/api/files'))).map(({ filename }) => filename);
    expect(listed.toReversed()).toEqual(cases.map(([, kept]) => kept));
  });

  it('refuses a name that is too long or holds a control character, and says why', () =>
    leavesNothing(api, async (user) => {
      for (const [name, cause] of REFUSED) {
        const error = expect.stringMatching(cause);
        expect(await way(user, { name }), name).toEqual({ status: 400, code: 'INVALID_FILENAME', error });
      }
    }));
});

it.each([...KEPT, "it's *mine*?.txt", '<b>&amp;.txt', '🧺'.repeat(255), '...txt'])(
  'downloads %s under its name, from the API, the bucket and its link',
  async (name) => {
    const { fileId } = await upload(api.admin, { name, bytes: 'text', visibility: 'PUBLIC' });
    const path = `/api/files/${fileId}`;
    expect(savedName(await api.admin.get(path))).toBe(name);
    expect(savedName(await send('GET', (await body(api.admin.get(`${path}?redirect=false`))).url))).toBe(
      name,
    );
    const { url, urlPath } = await metadata(api.admin, fileId);
    expect(urlPath).toMatch(new RegExp(`^/s/${fileId}/[\\w.~-]+$`));
    expect(await textOf(api.anonymous.get(url))).toBe('text');
  },
);

it('holds a rename to the same rules', async () => {
  const path = `/api/files/${(await upload(api.admin)).fileId}`;
  for (const [name, cause] of REFUSED)
    expect(await refusal(api.admin.patch(path, { name }), 400)).toMatch(cause);
  for (const [name, kept] of CHANGED) expect((await data(api.admin.patch(path, { name }))).name).toBe(kept);
});

it.each([
  ['Résumé (1).txt', 'Resume-1.txt'],
  ['отчёт за май.txt', 'otchet-za-may.txt'],
  ['履歴書.pdf', 'LuLiShu.pdf'],
  ['run.b\u0430t', 'run-bat'],
  ['run\uff0ebat', 'run-bat'],
])('gives %s the ASCII name %s, in its link and in every header', async (name, ascii) => {
  const { fileId } = await upload(api.admin, { name });
  const path = `/api/files/${fileId}`;
  const bucket = await send('GET', (await body(api.admin.get(`${path}?redirect=false`))).url);
  for (const { headers } of [await api.admin.get(path), bucket])
    expect(/filename="?([^";]*)/.exec(headers['content-disposition'])[1]).toBe(ascii);
  expect((await metadata(api.admin, fileId)).urlPath).toBe(`/s/${fileId}/${ascii}`);
});

it.each(['Report 01/02/2031.txt', 'and\\or.txt'])('refuses a rename to %s, in a folder too', async (name) => {
  const files = [await upload(api.admin), await store(api.admin, await makeFolder(api.admin), 'a.txt')];
  for (const { fileId } of files)
    expect(await refusal(api.admin.patch(`/api/files/${fileId}`, { name }), 400)).toMatch(/slash/);
});

it.each(['', '   ', '.', '..', 'folder/', 'nul\0.txt'])('refuses the name %j', async (filename) => {
  await refusal(api.admin.post('/api/files/upload', { filename, size: 1 }), 400);
});

it('never fails on half a surrogate pair in a name', async () => {
  const path = `/api/files/${(await upload(api.admin)).fileId}`;
  await refusal(api.admin.patch(path, { name: 'cut \ud83e.txt' }), 400, 'INVALID_FILENAME');
  await body(api.admin.get(path));
});
