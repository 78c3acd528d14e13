import { utimes } from 'node:fs/promises';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { createClient } from '../../lib/client/node.ts';
import { DAY_MS } from '../../lib/contract/limits.ts';
import { dropFromDisk, newDirectory, newFolder } from './support/folders.ts';
import { PHONE, useSite } from './support/site.ts';
import {
  button,
  card,
  clipboard,
  confirm,
  dialog,
  expectAccessible,
  expectShown,
  hand,
  makeUploadsPublic,
  seed,
  select,
} from './support/steps.ts';

const site = useSite();

const TWO = { 'a.txt': 'a', 'b.txt': 'b' };

async function openFiles({ user, ...device } = {}) {
  user ??= await site.newUser();
  const page = await site.open('/', { user, ...device });
  await expectShown(card(page, 'Your files'));
  return { user, page };
}

async function drop(page, files, total = Object.keys(files).length) {
  await hand(page, 'drop', files);
  await expectShown(page.getByText(`${total} of ${total} done`));
}

async function copyLink(page) {
  await button(dialog(page), 'Copy link').click();
  await expectShown(page.getByRole('dialog', { name: 'Link copied' }));
  return clipboard(page);
}

async function share(page, opener = 'Share') {
  await button(page, opener).click();
  return copyLink(page);
}

const guest = () => createClient({ url: site.stack.url });
const idIn = (link) => new URL(link).pathname.split('/')[2];
const pathsAt = async (link, password) =>
  (await guest().listEntries(idIn(link), { password })).items.map(({ path }) => path);
const daysUntil = (time) => Math.round((Date.parse(time) - Date.now()) / DAY_MS);

describe('sharing a drop', () => {
  const photos = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, n) => [`${n + 10}.txt`, `${n}`]));

  it.each([
    ['thirty files on a phone', photos(30), PHONE],
    ['one file', photos(1), {}],
  ])('takes two clicks for %s', async (_, files, device) => {
    const { page } = await openFiles(device);
    await drop(page, files);
    await page.evaluate(() => {
      window.clicks = 0;
      addEventListener('click', () => window.clicks++, true);
    });

    await button(page, 'Share').click();
    await expectShown(dialog(page).getByLabel('Password'));
    await expectAccessible(page);
    const link = await copyLink(page);

    expect(await page.evaluate(() => window.clicks)).toBe(2);
    const given = link.includes('/f/') ? await pathsAt(link) : [(await guest().getMetadata(idIn(link))).name];
    expect(given).toEqual(Object.keys(files));
  });

  it('leaves out an earlier drop and a refused file, and keeps the link at hand', async () => {
    const { page } = await openFiles();
    await drop(page, { 'taxes.txt': 'secret' });
    await hand(page, 'drop', { ...TWO, 'setup.exe': 'x' });
    await expectShown(page.getByText('3 of 4 done, 1 failed'));

    const link = await share(page);
    await confirm(page, 'Done');

    expect(await pathsAt(link)).toEqual(['a.txt', 'b.txt']);
    expect(await card(page, 'Uploads').getByRole('textbox', { name: 'Link' }).inputValue()).toBe(link);
    await expectAccessible(page);
  });

  it("moves the upload's password and end to the one link, and leaves no other way in", async () => {
    const { user, page } = await openFiles();
    await makeUploadsPublic(page);
    await page.getByLabel('Link ends').selectOption('In 30 days');
    await page.getByLabel('File is deleted').selectOption('In 7 days');
    await page.getByLabel('Password').fill('piñata');
    await drop(page, TWO);

    const link = await share(page);

    await expect(pathsAt(link)).rejects.toMatchObject({ status: 401 });
    expect(await pathsAt(link, 'piñata')).toEqual(['a.txt', 'b.txt']);
    expect(daysUntil((await user.api.getFolder(idIn(link))).linkExpiresAt)).toBe(7);
    for (const { id } of (await user.api.listEntries(idIn(link))).items) {
      const file = await user.api.getMetadata(id);
      expect([file.visibility, daysUntil(file.expiresAt)]).toEqual(['PRIVATE', 7]);
    }
  });

  it('refuses one link for files that were given a download limit', async () => {
    const { user, page } = await openFiles();
    await makeUploadsPublic(page);
    await page.getByLabel('Download limit').fill('1');
    await drop(page, TWO);

    await button(page, 'Share').click();

    expect(await dialog(page).getByRole('alert').innerText()).toMatch(/download limit/);
    expect((await user.api.listFolders()).items).toEqual([]);
  });

  it('warns that an upload went into an older file, and gives its link what was chosen', async () => {
    const user = await site.newUser();
    const fileId = await seed(user, 'a.txt', 'draft');
    const { page } = await openFiles({ user });
    await makeUploadsPublic(page);
    await page.getByLabel('Password').fill('piñata');
    await page.getByLabel('Download limit').fill('2');
    await hand(page, 'drop', { 'a.txt': 'final' });
    await confirm(page, 'Add version');

    await button(page, 'Share').click();
    await expectShown(dialog(page).getByText('a file that you had before'));
    expect(await user.api.getMetadata(fileId)).toMatchObject({ visibility: 'PRIVATE' });
    await copyLink(page);

    expect(await user.api.getMetadata(fileId)).toMatchObject({
      visibility: 'PUBLIC',
      password: true,
      maxDownloads: 2,
    });
  });

  it('keeps an older file that took the drop’s password in the one link', async () => {
    const user = await site.newUser();
    await seed(user, 'a.txt', 'draft');
    const { page } = await openFiles({ user });
    await makeUploadsPublic(page);
    await page.getByLabel('Password').fill('piñata');
    await hand(page, 'drop', TWO);
    await confirm(page, 'Add version');
    await expectShown(page.getByText('2 of 2 done'));

    expect(await pathsAt(await share(page), 'piñata')).toEqual(['a.txt', 'b.txt']);
  });

  it('keeps the times at which its files were last changed', async () => {
    const { page } = await openFiles();
    const root = await newDirectory('Loose', TWO);
    const files = Object.keys(TWO).map((name) => path.join(root, name));
    const time = new Date('2011-03-05T12:00:00Z');
    for (const file of files) await utimes(file, time, time);
    await dropFromDisk(page, ...files);
    await expectShown(page.getByText('2 of 2 done'));

    const { items } = await guest().listEntries(idIn(await share(page)));

    expect(items.map(({ modifiedAt }) => new Date(modifiedAt))).toEqual([time, time]);
  });

  it('shares the folder that a directory became, but not one that holds other things', async () => {
    const { user, page } = await openFiles();
    await dropFromDisk(page, await newDirectory('Trip', { 'day 1/a.txt': 'a', 'b.txt': 'b' }));
    await expectShown(page.getByText('2 of 2 done'));
    expect(await pathsAt(await share(page))).toEqual(['b.txt', 'day 1/a.txt']);
    expect((await user.api.listFolders()).items).toHaveLength(1);

    const work = await newFolder(site, { 'taxes.txt': 'secret' });
    const inFolder = await work.open();
    await expectShown(inFolder.getByText('taxes.txt'));
    await drop(inFolder, TWO);

    expect(await pathsAt(await share(inFolder))).toEqual(['a.txt', 'b.txt']);
    expect(await work.paths()).toEqual(['a.txt', 'b.txt', 'taxes.txt']);
    expect(await work.owner.api.getFolder(work.folderId)).toMatchObject({ visibility: 'PRIVATE' });
  });

  it('starts the write during the click, and shows the link if the browser refuses', async () => {
    const { page } = await openFiles();
    await drop(page, { 'a.txt': 'a' });
    await page.evaluate(() => {
      navigator.clipboard.write = () => {
        window.writtenDuring = window.event?.type;
        return Promise.reject(new Error('Not allowed'));
      };
    });

    await button(page, 'Share').click();
    await button(dialog(page), 'Copy link').click();

    const link = await page.getByRole('dialog', { name: 'Copy the link' }).getByRole('textbox').inputValue();
    expect(await guest().getMetadata(idIn(link))).toMatchObject({ name: 'a.txt' });
    expect(await page.evaluate(() => window.writtenDuring)).toBe('submit');
  });
});

describe('sharing a selection', () => {
  it('takes a name, a password and an end, and names what it leaves out', async () => {
    const user = await site.newUser();
    await seed(user, 'locked.txt', 'x', { password: 'its own' });
    for (const name of ['a.txt', 'b.txt', 'other.txt']) await seed(user, name, name);
    const { page } = await openFiles({ user, ...PHONE });
    for (const name of ['a.txt', 'b.txt', 'locked.txt']) await select(page, name);
    await expectAccessible(page);

    await button(page, 'Share selected').click();
    await dialog(page).getByLabel('Folder name').fill('x'.repeat(1000));
    await button(dialog(page), 'Copy link').click();
    await expectShown(dialog(page).getByRole('alert'));
    await dialog(page).getByLabel('Folder name').fill('Receipts');
    await dialog(page).getByLabel('Password').fill('piñata');
    await dialog(page).getByLabel('Link ends').selectOption('In 1 day');
    const link = await copyLink(page);

    expect(await dialog(page).getByRole('listitem').innerText()).toMatch(/locked\.txt.*password/s);
    expect(await pathsAt(link, 'piñata')).toEqual(['a.txt', 'b.txt']);
    const folder = await user.api.getFolder(idIn(link));
    expect([folder.name, folder.password, daysUntil(folder.linkExpiresAt)]).toEqual(['Receipts', true, 1]);
    await expectAccessible(page);
  });

  it('gives copies the modification times of their originals', async () => {
    const modifiedAt = '2011-03-05T12:00:00.000Z';
    const { open, put } = await newFolder(site);
    await put(TWO, { modifiedAt });
    const page = await open();
    await select(page, 'all');

    const { items } = await guest().listEntries(idIn(await share(page, 'Share selected')));

    expect(items).toMatchObject([{ modifiedAt }, { modifiedAt }]);
  });

  it("is not offered to a folder's editor, nor is a drop", async () => {
    const { open, newCollaborator } = await newFolder(site, { 'old.txt': 'x' });
    const page = await open('', { user: await newCollaborator('EDITOR') });
    await select(page, 'old.txt');
    await drop(page, TWO);

    await expectShown(button(page, 'Move selected'));
    expect(await page.getByRole('button', { name: /^Share/ }).count()).toBe(0);
  });
});
