import { describe, expect, it } from 'vitest';
import { MB, noise } from '../fixtures/bytes.ts';
import { grainy, jpeg } from '../fixtures/pictures.ts';
import { sharedFolder } from './support/sharedFolder.ts';
import { isBucket, PHONE, useSite } from './support/site.ts';
import {
  button,
  dialog,
  download,
  eventually,
  expectAccessible,
  expectDrawn,
  expectGone,
  expectShown,
  heading,
  unlock,
} from './support/steps.ts';

const site = useSite({ movableClock: true });

const NAME = '<img src=x onerror=alert(1)> 履歴書.jpg';

const album = async (settings) =>
  sharedFolder(
    site,
    { [NAME]: await jpeg(), 'b.jpg': await jpeg(), 'c.txt': 'שלום <b>', 'd.bin': noise(9) },
    settings,
  );

const item = (page, name) => page.locator('.enter, .view').filter({ hasText: name });
const expectViewed = (page, name) => expectShown(dialog(page).getByRole('heading', { name, exact: true }));
const focused = (page) =>
  page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);

it('lists, enters and downloads without script, asking for the password once', async () => {
  const files = { 'top.txt': 'top', '2031/trip/note.txt': 'deep' };
  const folder = await sharedFolder(site, files, { name: 'Plans', password: 'piñata-ключ-7' });
  const page = await site.open(folder.url, { javaScriptEnabled: false });
  await unlock(page, 'piñata-ключ-7');

  await item(page, '2031').click();
  await item(page, 'trip').click();
  expect(String((await download(page, button(page, 'Download note.txt'))).bytes)).toBe('deep');
  expect(await button(page, 'Download all').count()).toBe(0);
  await button(page, 'Plans').click();
  await item(page, 'top.txt').click();
  expect(String((await download(page, button(page, 'Download'))).bytes)).toBe('top');
});

it('goes back through the directories of a locked folder without asking again', async () => {
  const folder = await sharedFolder(site, { 'a/b/c.txt': 'c' }, { name: 'Top', password: 'pw' });
  const page = await site.open(folder.url, PHONE);
  await unlock(page, 'pw');
  await expectShown(page.locator('.save-all:enabled'));
  for (const name of ['a', 'b']) {
    await page.locator('.items .enter').click();
    await expectShown(heading(page, name));
  }
  expect(await focused(page)).toBe('b');
  await expectAccessible(page);
  for (const name of ['a', 'Top']) {
    await page.goBack();
    await expectShown(heading(page, name));
  }
});

describe('the viewer', () => {
  it('goes through every kind of file by the keys, and gives the focus back', async () => {
    const folder = await album();
    const page = await site.open(folder.url);
    await expectDrawn(item(page, NAME).locator('img'));
    expect(await page.getByLabel('Gallery').isChecked()).toBe(true);
    await expectAccessible(page);

    await item(page, NAME).press('Enter');
    await expectDrawn(page.getByRole('img', { name: `Preview of ${NAME}` }));
    expect(await focused(page)).toBe('Close');
    await expectAccessible(page);
    for (const key of ['ArrowLeft', 'ArrowRight', 'ArrowRight']) await page.keyboard.press(key);
    await expectShown(dialog(page).getByText('שלום <b>'));
    expect((await download(page, button(dialog(page), 'Download'))).name).toBe('c.txt');
    await button(page, 'Next').click();
    await expectShown(page.getByText('This file has no preview.'));
    await expectShown(page.getByText('4 of 4'));

    await page.keyboard.press('Escape');
    await expectGone(dialog(page));
    await eventually(() => focused(page)).toContain('d.bin');
    const { items } = await folder.api.listEntries(folder.id);
    const counts = await Promise.all(
      items.map(async ({ id }) => (await folder.api.getMetadata(id)).downloads),
    );
    expect(counts).toEqual([0, 0, 1, 0]);
  });

  it('follows swipes on a phone, in a locked folder and after its URLs have expired', async () => {
    const page = await site.open((await album({ password: 'pw' })).url, PHONE);
    await unlock(page, 'pw');
    await page.getByLabel('List').check();
    await expectAccessible(page);
    site.stack.advanceClock(3_600_000);
    const touch = await page.context().newCDPSession(page);
    async function swipe(from, to) {
      for (const [type, ...xs] of [['touchStart', from], ['touchMove', to], ['touchEnd']])
        await touch.send('Input.dispatchTouchEvent', { type, touchPoints: xs.map((x) => ({ x, y: 300 })) });
    }

    await item(page, NAME).tap();
    await swipe(280, 80);
    await expectDrawn(page.getByRole('img', { name: 'Preview of b.jpg' }));
    await expectAccessible(page);
    await swipe(80, 280);
    await expectViewed(page, NAME);
  });
});

it('adds further pages, by their link and from the viewer', async () => {
  const page = await site.open(`${(await album()).url}?limit=1`);

  await page.getByRole('link', { name: 'More files' }).click();
  await eventually(() => focused(page)).toContain('b.jpg');
  await page.keyboard.press('Enter');
  await expectShown(page.getByText('2 of 2+'));
  await button(page, 'Next').click();
  await expectViewed(page, 'c.txt');
});

it('goes on past pages that hold only hidden files, in the list, the viewer and the zip', async () => {
  const { id: folderId, url, api, put } = await sharedFolder(site, { 'z.txt': 'last' });
  const hide = (n) => api.upload(new File(['x'], `m${n}.txt`), { folderId, maxDownloads: 1, batch: true });
  for (let start = 0; start < 1200; start += 100)
    await Promise.all(Array.from({ length: 100 }, (_, n) => hide(start + n)));

  const plain = await site.open(url, { javaScriptEnabled: false });
  expect(await plain.locator('main').innerText()).not.toMatch(/no (more )?files/i);
  await plain.getByRole('link', { name: 'More files' }).click();
  await expectShown(item(plain, 'z.txt'));

  const page = await site.open(url);
  await expectShown(item(page, 'z.txt'));
  await download(page, button(page, 'Download all'));
  await expectShown(page.getByText('Downloaded 1 file.'));

  // The page after the hidden files then holds a directory and no file.
  await put('a.txt', 'first');
  await put('n/deep.txt', 'deep');
  await page.goto(`${url}?limit=1`);
  await item(page, 'a.txt').click();
  await button(page, 'Next').click();
  await expectViewed(page, 'z.txt');
}, 180_000);

it('shows a thumbnail that is made after the page was opened', async () => {
  const { url, put } = await sharedFolder(site, { 'a.jpg': (await jpeg()).subarray(0, 40) });
  const page = await site.open(url);
  expect(await page.locator('.file img').count()).toBe(0);

  await put('a.jpg', await jpeg());

  await expectDrawn(page.locator('.file img'));
});

it('shows thirty noisy photos in reading order, and to guest and owner in under 1.5 MB', async () => {
  const names = Array.from({ length: 30 }, (_, n) => `${n % 2 ? 'Photo' : 'photo'} ${n + 1}.jpg`);
  const photos = await Promise.all(
    names.map(async (name) => [name, await grainy(480, 360, 2).jpeg({ quality: 95 }).toBuffer()]),
  );
  const { id, url, owner } = await sharedFolder(site, Object.fromEntries(photos));

  for (const [address, user, shownNames] of [
    [url, undefined, '.name'],
    [`/#/folders/${id}`, owner, '.file-name'],
  ]) {
    const page = await site.open('about:blank', { user, viewport: { width: 1200, height: 3000 } });
    const sizes = [];
    page.on('requestfinished', (request) => sizes.push(request.sizes()));
    await page.goto(address);
    await page.waitForFunction(
      () => [...document.images].filter((image) => image.naturalWidth).length === 30,
    );

    expect(await page.locator(shownNames).allTextContents()).toEqual(names);
    const moved = (await Promise.all(sizes)).map((size) => size.responseHeadersSize + size.responseBodySize);
    expect(moved.length).toBeGreaterThan(30);
    expect(moved.reduce((sum, bytes) => sum + bytes)).toBeLessThan(1.5 * MB);
  }
});

it('renews a thumbnail that is asked for after its URL has expired', async () => {
  const { url } = await sharedFolder(site, { 'a.jpg': await jpeg() });
  const page = await site.open('/s/abc');
  const late = (route) => (site.stack.advanceClock(3_600_000), route.continue());
  await page.route(isBucket, late, { times: 1 });

  await page.goto(url);

  await expectDrawn(page.locator('.file img'));
});
