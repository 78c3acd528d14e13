import sharp from 'sharp';
import { beforeAll, describe, expect, it } from 'vitest';
import { KB } from '../../fixtures/bytes.ts';
import { svg } from '../../fixtures/documents.ts';
import { grainy, jpeg, plain } from '../../fixtures/pictures.ts';
import { HOUR, MINUTE, useApi } from '../support/api.ts';
import { damageTools } from '../support/damage.ts';
import { entries, invite, makeFolder, moment, restore, store, trash } from '../support/folders.ts';
import { atOnce, body, bytesOf, data, pages, refusal, send, statusOf } from '../support/http.ts';
import * as up from '../support/uploads.ts';

const api = useApi({ movableClock: true });
const NONE = { thumbnailUrl: null, previewUrl: null };
let owner;

beforeAll(async () => {
  owner = await api.newUser();
});

/** Gives *File*, once its pictures have been tried. */
async function picture(bytes, fields = {}, user = owner) {
  const { fileId } = await up.upload(user, { name: 'photo', bytes: await bytes, ...fields });
  await api.stack.settle();
  return up.metadata(user, fileId);
}

const shown = async (url, user = owner) => sharp(await bytesOf(user.get(url)));

async function sizeOf(url, user = owner) {
  const { width, height } = await (await shown(url, user)).metadata();
  return [width, height];
}

const pixel = async (image, left, top) => [
  ...(await image.clone().extract({ left, top, width: 1, height: 1 }).raw().toBuffer()),
];

const near = (values) => values.map((value) => expect.closeTo(value, -1.3));

describe('what is made', () => {
  it('is a thumbnail and a preview, upright and with no metadata', async () => {
    const red = { create: { width: 1000, height: 1000, channels: 3, background: 'red' } };
    const photo = sharp({ create: { width: 2000, height: 1000, channels: 3, background: 'blue' } })
      .composite([{ input: red, left: 0, top: 0 }])
      .withMetadata({ orientation: 6 })
      .withExifMerge({ IFD0: { Artist: 'a secret' } });
    const file = await picture(photo.jpeg().toBuffer());

    expect([await sizeOf(file.thumbnailUrl), await sizeOf(file.previewUrl)]).toEqual([
      [200, 400],
      [800, 1600],
    ]);
    for (const url of [file.thumbnailUrl, file.previewUrl]) {
      const image = await shown(url);
      const { format, exif, icc, xmp, orientation } = await image.metadata();
      expect([format, exif ?? icc ?? xmp ?? orientation]).toEqual(['webp', undefined]);
      expect(await pixel(image, 10, 10)).toEqual(near([255, 0, 0]));
    }
  });

  it.each([
    ['PNG', () => plain().png()],
    ['16-bit grey PNG', () => plain().toColourspace('grey16').png()],
    ['WebP', () => plain().webp()],
    ['GIF', () => plain().gif()],
    ['AVIF', () => plain().avif({ effort: 0 })],
    ['TIFF', () => plain().tiff()],
    ['progressive CMYK JPEG', () => plain().toColourspace('cmyk').jpeg({ progressive: true })],
    ['JPEG with a gain map', () => plain().withGainMap().jpeg()],
  ])('comes from a %s too, and is never enlarged', async (_, make) => {
    expect(await sizeOf((await picture(make().toBuffer())).previewUrl)).toEqual([64, 48]);
  });

  it('keeps transparency, and the colours of a wide profile', async () => {
    const background = { r: 200, g: 30, b: 30, alpha: 0.5 };
    const source = sharp({ create: { width: 8, height: 8, channels: 4, background } }).withIccProfile('p3');
    const { thumbnailUrl } = await picture(source.png().toBuffer());

    expect(await pixel(await shown(thumbnailUrl), 4, 4)).toEqual(near([200, 30, 30, 128]));
  });

  it('stays within its bytes for pure noise', async () => {
    const file = await picture(grainy(1600, 1200, 4, 4).png().toBuffer());

    expect((await bytesOf(owner.get(file.thumbnailUrl))).length).toBeLessThanOrEqual(30 * KB);
    expect((await bytesOf(owner.get(file.previewUrl))).length).toBeLessThanOrEqual(500 * KB);
  });

  it.each([
    ['a JPEG that is cut off', async () => (await grainy(400, 300, 1).jpeg().toBuffer()).subarray(0, 9000)],
    ['too many pixels', () => plain(4000, 3300).png({ progressive: true, compressionLevel: 1 }).toBuffer()],
    ['an SVG', svg, 'drawing.svg'],
    ['an SVG under another name', svg, 'drawing.png'],
    ['text', () => 'hello', 'hello.jpg'],
  ])('is nothing for %s', async (_, make, name = 'photo') => {
    const file = await picture(make(), { name });

    expect(file).toMatchObject(NONE);
    await refusal(owner.get(`/api/files/${file.id}/thumbnail`), 404);
  });

  it('comes by a presigned upload and an accepted suggestion too', async () => {
    const ticket = await up.openUpload(owner, { bytes: await jpeg(30, 20), allowSuggestions: true });
    await up.put(ticket, ticket.bytes);
    await api.stack.settle();
    const { fileId } = (await up.uploadStatus(owner, ticket)).result;
    expect(await sizeOf(`/api/files/${fileId}/thumbnail`)).toEqual([30, 20]);

    const author = await api.newUser();
    await up.grant(owner, fileId, author, 'SUGGESTER');
    const { id } = await data(up.suggest(author, fileId, { bytes: await jpeg(20, 30) }));
    await body(owner.post(`/api/files/${fileId}/suggestions/${id}/accept`));
    await api.stack.settle();
    expect(await sizeOf(`/api/files/${fileId}/thumbnail`)).toEqual([20, 30]);
  });
});

describe('the route', () => {
  it('answers HEAD and a cached copy, and counts no download', async () => {
    const { id, thumbnailUrl } = await picture(jpeg(), { visibility: 'PUBLIC' });
    const { headers, bytes } = await api.anonymous.get(thumbnailUrl);

    expect((await api.anonymous.head(thumbnailUrl)).headers).toMatchObject({
      'content-type': 'image/webp',
      'content-length': `${bytes.length}`,
    });
    expect(await statusOf(api.anonymous.get(thumbnailUrl, { 'if-none-match': headers.etag }))).toBe(304);
    await refusal(api.anonymous.get(`${thumbnailUrl}&size=huge`), 400);
    expect((await up.metadata(owner, id)).downloads).toBe(0);
  });

  it('gives a guest of a limited link none, nor does the file name one to them', async () => {
    const { id, thumbnailUrl } = await picture(jpeg(), { visibility: 'PUBLIC', maxDownloads: 5 });

    await body(owner.get(thumbnailUrl));
    await refusal(api.anonymous.get(thumbnailUrl), 404);
    expect(await up.metadata(api.anonymous, id)).toMatchObject(NONE);
  });

  it("serves a folder's guests with its password, and only the latest version", async () => {
    const folder = await makeFolder(owner);
    await data(owner.patch(folder.route, { visibility: 'PUBLIC', password: 'pw' }));
    const guest = api.anonymous.with({ 'x-file-password': 'pw' });
    await store(owner, folder, 'a.jpg', await jpeg(30, 20));
    const at = moment(api);
    await store(owner, folder, 'a.jpg', await jpeg(20, 30));
    await api.stack.settle();
    const [now] = (await entries(guest, folder)).data;
    const [then] = (await entries(owner, folder, { at })).data;

    expect(await sizeOf(now.thumbnailUrl, guest)).toEqual([20, 30]);
    await refusal(api.anonymous.get(now.thumbnailUrl), 401, 'PASSWORD_REQUIRED');
    await refusal(guest.get(then.thumbnailUrl), 403);
    const viewer = await api.newUser();
    await invite(owner, folder, viewer, 'VIEWER');
    expect(await sizeOf(then.thumbnailUrl, viewer)).toEqual([30, 20]);
  });
});

describe('the URLs', () => {
  it('are in every answer that describes the file', async () => {
    const user = await api.newUser();
    const other = await api.newUser();
    const bytes = await jpeg();
    const { id, thumbnailUrl, previewUrl } = await picture(bytes, {}, user);
    await up.grant(user, id, other, 'SUGGESTER');
    await data(up.suggest(other, id));
    await trash(user, { fileId: id });

    const answers = [
      await data(restore(user, { fileId: id })),
      await up.change(user, id, { name: 'b.jpg' }),
      await data(user.post(`/api/files/${id}/expiry`, { expiresAt: api.in(HOUR) })),
      await data(user.delete(`/api/files/${id}/expiry`)),
      ...(await body(user.get('/api/files'))),
      ...(await data(user.get('/api/suggestions'))),
      ...(await data(other.get('/api/files/shared'))),
    ];

    expect(answers).toMatchObject(Array(7).fill({ thumbnailUrl, previewUrl }));
    expect(await sizeOf((await up.share(user, { bytes })).thumbnailUrl, user)).toEqual([64, 48]);
  });

  it('lead to the bucket with ?urls=true, and stay the same for some minutes', async () => {
    const user = await api.newUser();
    await picture(jpeg(), {}, user);
    const listed = async () => (await body(user.get('/api/files?urls=true')))[0];
    api.stack.advanceClock(5 * MINUTE - (api.stack.now() % (5 * MINUTE)) + 1000);
    const { thumbnailUrl, previewUrl } = await listed();
    api.stack.advanceClock(2 * MINUTE);

    expect(await listed()).toMatchObject({ thumbnailUrl, previewUrl });
    expect(await send('GET', previewUrl)).toMatchObject({
      status: 200,
      type: 'image/webp',
      headers: { 'cache-control': expect.stringMatching(/^private, max-age=[1-9]/) },
    });
    api.stack.advanceClock(13 * MINUTE);
    expect(await statusOf(send('GET', thumbnailUrl))).toBe(403);
  });

  it('end a page at its 250th picture, in either list', async () => {
    const user = await api.newUser();
    const bytes = await jpeg();
    const folder = await makeFolder(user);
    await picture(bytes, {}, user);
    await store(user, folder, '0.jpg', bytes);
    const mine = (await api.stack.scanTable()).filter(({ owner }) => owner === user.username);
    // Copies of the two rows stand in for 500 uploads.
    for (const row of mine.filter(({ kind }) => kind === 'listing' || kind === 'entry'))
      await atOnce(250, (number) =>
        damageTools(api).write({ ...row, sk: row.sk.slice(0, -3) + (100 + number) }),
      );
    const lengths = async (query) => (await pages(user, `/api/files${query}`)).map((page) => page.length);

    expect([await lengths('?urls=true'), await lengths('')]).toEqual([[250, 1], [251]]);
    expect(await data(user.get(`${folder.route}/files?urls=true`))).toHaveLength(250);
    expect((await entries(user, folder, { urls: true })).data).toHaveLength(251);
  });

  it.each(['link', 'version'])('in the bucket end with the %s', async (what) => {
    const folder = await makeFolder(owner);
    const end = api.in(MINUTE);
    await data(
      owner.patch(folder.route, { visibility: 'PUBLIC', ...(what === 'link' && { linkExpiresAt: end }) }),
    );
    await store(owner, folder, 'a.jpg', await jpeg(), what === 'version' ? { expiresAt: end } : {});
    await api.stack.settle();
    const [{ thumbnailUrl }] = (await entries(api.anonymous, folder, { urls: true })).data;

    expect(await statusOf(send('GET', thumbnailUrl))).toBe(200);
    api.stack.advanceClock(MINUTE + 1000);
    expect(await statusOf(send('GET', thumbnailUrl))).toBe(403);
  });
});
