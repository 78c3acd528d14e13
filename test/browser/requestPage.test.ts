import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { MB, noise, sha256 } from '../fixtures/bytes.ts';
import { dropFromDisk, newDirectory, newFolder } from './support/folders.ts';
import { PHONE, useSite } from './support/site.ts';
import {
  button,
  eventually,
  expectAccessible,
  expectGone,
  expectShown,
  hand,
  heading,
  pick,
  row,
} from './support/steps.ts';

const site = useSite();

const CHOOSE = 'Choose files to send';

async function openRequest(fields = {}, device = {}) {
  const folder = await newFolder(site);
  const request = await folder.owner.api.createRequest({
    folderId: folder.folderId,
    title: 'Papers',
    ...fields,
  });
  const page = await site.open(request.url, device);
  await expectShown(heading(page, request.title));
  return { ...folder, request, page };
}

/** Bytes on disk reach the page far sooner than bytes handed to it. */
const film = async (content) => path.join(await newDirectory('films', { 'film.bin': content }), 'film.bin');

async function resume(page, file) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), button(page, 'Resume').click()]);
  await chooser.setFiles(file);
}

/** Begins a file of two parts, and lets only the first arrive. */
async function sendHalf(page, content) {
  await page.route(
    (url) => url.searchParams.get('partNumber') === '2',
    () => {},
  );
  const first = page.waitForResponse((reply) => new URL(reply.url()).searchParams.get('partNumber') === '1');
  await dropFromDisk(page, await film(content));
  await first;
}

async function reload(page) {
  await page.reload();
  await page.unrouteAll();
}

describe("an upload request's page", () => {
  it('says that it does not know where every answer was lost, and Retry makes no second copy', async () => {
    const { page, owner, folderId } = await openRequest();
    await page.route('**/api/files/upload', async (route) => {
      await route.fetch();
      await route.fulfill({ status: 500, json: { success: false, code: 'INTERNAL', error: 'It failed.' } });
    });
    await pick(page, CHOOSE, { 'tax.txt': 'figures' });
    await page.getByText('Not everything is confirmed').waitFor({ timeout: 40_000 });

    await page.unrouteAll();
    await button(page, 'Retry tax.txt').click();

    await expectShown(page.getByText('Your file has arrived'));
    expect((await owner.api.listEntries(folderId)).items.map((entry) => entry.path)).toEqual(['tax.txt']);
  });

  it('takes files from someone with no account, and says that they arrived', async () => {
    const message = 'Please send the <b>signed</b> contract,\nand both receipts.';
    const { page, entries } = await openRequest({ title: 'أوراق 2031', message, maxFiles: 5 });
    expect(await page.locator('header p').innerText()).toBe(message);
    expect(await page.locator('h1 bdi').evaluate((title) => title.matches(':dir(rtl)'))).toBe(true);
    await expectShown(page.getByText('Up to 5 files, 1 GB in all'));

    await page.getByLabel('Your name').fill('Zoë');
    await pick(page, CHOOSE, { 'contract.txt': 'signed' });
    await hand(page, 'drop', { 'receipt.txt': 'paid' });

    await expectShown(page.getByText('Your 2 files have arrived'));
    await expectShown(page.getByText('Up to 3 files'));
    expect(await entries()).toMatchObject([
      { path: 'contract.txt', from: 'Zoë' },
      { path: 'receipt.txt', from: 'Zoë' },
    ]);
    await expectAccessible(page);
  });

  it('gives a chat its title as text, under the policy of the app', async () => {
    const title = `</title><script>alert("$&")</script>`;
    const { request, page } = await openRequest({ title, message: 'Between us' });

    const [reply, app] = await Promise.all([fetch(request.url), fetch(site.stack.url)]);

    expect(await page.locator('[property="og:title"]').getAttribute('content')).toBe(title);
    expect(await reply.text()).not.toMatch(/Between us|<script>alert/);
    expect(reply.headers.get('content-security-policy')).toBe(app.headers.get('content-security-policy'));
  });

  it('says why a file was refused, and when there is no more room', async () => {
    const { page, paths } = await openRequest({ maxFiles: 2, maxBytes: 100 }, PHONE);
    const refusal = (name) => row(page, name).getByRole('alert').innerText();

    await pick(page, CHOOSE, { 'a.txt': 'a', 'setup.exe': 'x', 'large.bin': noise(101) });
    await expectShown(page.getByText('1 of 3 files has arrived'));
    await hand(page, 'drop', { 'b.txt': 'b' });
    await expectShown(page.getByText('no room for further files'));
    await hand(page, 'drop', { 'c.txt': 'c' });

    expect(await refusal('setup.exe')).toMatch(/programs and scripts/);
    expect(await refusal('large.bin')).toMatch(/may have 100 B/);
    expect(await refusal('c.txt')).toMatch(/takes 2 files/);
    expect(await paths()).toEqual(['a.txt', 'b.txt']);
    await expectAccessible(page);
  });

  it('warns before it is left, and then sends only the missing part, even into the last place', async () => {
    const { page, entries } = await openRequest({ maxFiles: 1 }, PHONE);
    const content = noise(6 * MB);
    await sendHalf(page, content);

    const [warning] = await Promise.all([page.waitForEvent('dialog'), reload(page)]);
    expect(warning.type()).toBe('beforeunload');
    await expectShown(row(page, 'film.bin').getByText('Unfinished'));
    await expectAccessible(page);
    const parts = [];
    page.on(
      'request',
      (sent) => sent.method() === 'PUT' && parts.push(new URL(sent.url()).searchParams.get('partNumber')),
    );
    await page.context().setOffline(true);
    await resume(page, await film(content));
    await expectShown(page.getByText('Waiting for the network'));
    await expectAccessible(page);
    await page.context().setOffline(false);

    await expectShown(page.getByText('Your file has arrived'));
    expect(parts).toEqual(['2']);
    expect(await entries()).toMatchObject([{ sha256: sha256(content) }]);
    await page.reload();
    await expectShown(heading(page, 'Papers'));
    expect(await page.getByRole('listitem').count()).toBe(0);
  });

  it('starts anew when other content comes under the name of an unfinished file', async () => {
    const { page, entries } = await openRequest({ maxFiles: 1 });
    const other = Buffer.alloc(6 * MB, 'other');
    await sendHalf(page, noise(6 * MB));
    await reload(page);

    await resume(page, await film(other));

    await expectShown(page.getByText('Your file has arrived'));
    expect(await entries()).toMatchObject([{ sha256: sha256(other) }]);
  });

  it('frees the room of an unfinished file that is discarded', async () => {
    const { page } = await openRequest({ maxFiles: 1 });
    await sendHalf(page, noise(6 * MB));
    await reload(page);

    await expectShown(page.getByText('kept for what you began'));
    await button(page, 'Discard film.bin').click();

    await expectShown(page.getByText('One file of up to'));
    await expectGone(row(page, 'film.bin'));
  });

  it('says so when the request is closed meanwhile, or the link is cut off', async () => {
    const { owner, request, page } = await openRequest({}, PHONE);
    await owner.api.closeRequest(request.id);

    await pick(page, CHOOSE, { 'late.txt': 'x' });

    await eventually(() => row(page, 'late.txt').innerText()).toMatch(/has been closed/);
    await expectShown(heading(page, 'This link takes no files'));
    await expectAccessible(page);
    for (const link of [request.url, request.url.slice(0, -5)]) {
      expect((await page.goto(link)).status()).toBe(404);
      await expectShown(heading(page, 'This link takes no files'));
    }
  });
});
