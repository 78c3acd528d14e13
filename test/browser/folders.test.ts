import { utimes } from 'node:fs/promises';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { MB, noise, sha256 } from '../fixtures/bytes.ts';
import { dropFromDisk, newDirectory, newFolder } from './support/folders.ts';
import { useSite } from './support/site.ts';
import {
  button,
  card,
  confirm,
  dialog,
  eventually,
  expectGone,
  expectShown,
  hand,
  heading,
  namesIn,
  pick,
  row,
  seed,
  select,
} from './support/steps.ts';

// A small limit on single uploads brings the chunked way within reach of small files.
const site = useSite({ settings: { maxUploadSize: 6 * MB } });

const link = (scope, name) => scope.getByRole('link', { name, exact: true });
const crumbs = (page) => page.getByRole('navigation', { name: 'Breadcrumbs' });
const numbered = (count) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`${index}.txt`, `${index}`]));

describe('a folder', () => {
  it('is made, renamed and shared, and a taken name is refused', async () => {
    const { owner } = await newFolder(site);
    const guest = await site.newUser();
    const page = await site.open('/', { user: owner });

    await button(page, 'New folder').click();
    await dialog(page).getByLabel('Name').fill('Work');
    await button(page, 'Create').click();
    await expectShown(dialog(page).getByRole('alert'));
    await dialog(page).getByLabel('Name').fill('Play');
    await confirm(page, 'Create');
    await button(page, 'Rename folder').click();
    await dialog(page).getByLabel('Name').fill('<b>Rest<b');
    await confirm(page, 'Rename');
    await expectShown(heading(page, '<b>Rest<b'));
    await button(page, 'Add a collaborator').click();
    await dialog(page).getByLabel('Username').fill(guest.username);
    await dialog(page).getByLabel('Role').selectOption('Can edit');
    await confirm(page, 'Add');

    expect((await guest.api.listFolders()).items).toMatchObject([{ name: '<b>Rest<b', role: 'EDITOR' }]);
  });

  it('is walked by its directories and breadcrumbs, whatever their names hold', async () => {
    const odd = 'C++ #2 & 15%? 履歴';
    const { open } = await newFolder(site, { [`${odd}/deep/a.txt`]: 'a', 'top.txt': 'four' });
    const page = await open();

    await expectShown(page.getByText('1 directory, 1 file · 4 B'));
    await link(page, odd).click();
    await link(page, 'deep').click();
    await expectShown(heading(page, 'deep'));
    await page.reload();
    await link(page, 'a.txt').click();
    await expectShown(heading(page, 'a.txt'));
    expect(await crumbs(page).getByRole('link').allInnerTexts()).toEqual(['Files', 'Work', odd, 'deep']);
    await link(crumbs(page), odd).click();

    await eventually(() => namesIn(card(page, 'Files'))).toEqual(['deep']);
  });

  it('lets a viewer only read, and an editor move within it', async () => {
    const { open, newCollaborator, paths } = await newFolder(site, { 'a.txt': 'a' });
    const viewing = await site.open('/#/shared', { user: await newCollaborator('VIEWER') });
    await link(viewing, 'Work').click();
    await expectShown(button(viewing, 'Download a.txt'));
    expect(await viewing.getByRole('checkbox').count()).toBe(0);
    expect(await viewing.getByRole('button', { name: /trash|Choose|Rename/ }).count()).toBe(0);
    await hand(viewing, 'drop', { 'b.txt': 'b' });
    await expectShown(viewing.getByText('Ask its owner to let you edit'));
    await button(viewing, 'Leave').click();
    await confirm(viewing, 'Leave');
    await expectShown(heading(viewing, 'Shared with me'));

    const editing = await open('', { user: await newCollaborator('EDITOR') });
    await link(editing, 'a.txt').click();
    await button(editing, 'Move file').click();
    await dialog(editing).getByLabel('Directory').fill('done');
    expect(await dialog(editing).getByLabel('Folder', { exact: true }).count()).toBe(0);
    await confirm(editing, 'Move');

    await expectShown(link(crumbs(editing), 'done'));
    expect(await paths()).toEqual(['done/a.txt']);
  });

  it('is searched by itself, or with everything else', async () => {
    const work = await newFolder(site, { 'q1/report.txt': 'a', 'other.txt': 'b' });
    const theirs = await newFolder(site, { 'Report.md': 'c' }, 'Theirs');
    await theirs.owner.api.setFolderCollaborator(theirs.folderId, work.owner.username, 'VIEWER');
    await seed(work.owner, 'loose report.txt', 'd');
    const page = await work.open();

    await page.getByRole('searchbox').fill('report');
    await eventually(() => namesIn(card(page, 'Files'))).toEqual(['report.txt']);
    await link(crumbs(page), 'Files').click();
    await page.getByLabel('Search all files').fill('report');

    await eventually(() => namesIn(card(page, 'Your files'))).toEqual([
      'loose report.txt',
      'Report.md',
      'report.txt',
    ]);
    await expectShown(row(page, 'Work/q1/'));
    expect(await button(page, 'Move Report.md to the trash').count()).toBe(0);
  });
});

describe('uploading', () => {
  it('makes a folder of a picked directory, with its times, and goes on past a refusal', async () => {
    const root = await newDirectory('Trip', { 'day 1/a.txt': 'a', 'setup.exe': 'x', 'z.txt': '' });
    const modified = new Date('2020-03-05T18:00:00Z');
    await utimes(path.join(root, 'day 1/a.txt'), modified, modified);
    const user = await site.newUser();
    const page = await site.open('/', { user });

    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      button(page, 'Choose a directory').click(),
    ]);
    await chooser.setFiles(root);

    await expectShown(page.getByText('2 of 3 done, 1 failed'));
    await expectShown(link(card(page, 'Folders'), 'Trip'));
    const [folder] = (await user.api.listFolders()).items;
    expect((await user.api.listEntries(folder.id)).items).toMatchObject([
      { path: 'day 1/a.txt', modifiedAt: modified.toISOString() },
      { path: 'z.txt', size: 0 },
    ]);
  });

  it('queues all of a dropped directory of thousands, sends two batches at a time, and draws few', async () => {
    const root = await newDirectory('many', numbered(2500));
    const page = await (await newFolder(site)).open();
    await expectShown(page.getByText('Nothing here'));
    const held = [];
    await page.route('**/api/files/batch', (route) => held.push(route));

    await dropFromDisk(page, root);

    await expectShown(page.getByText('0 of 2500 done'));
    await eventually(() => held.length).toBe(2);
    expect(await card(page, 'Uploads').getByRole('listitem').count()).toBeLessThan(50);
    await button(page, 'Cancel all').click();
    await expectShown(button(page, 'Clear'));
    expect(held).toHaveLength(2);
  });

  it('puts a drop into the open directory, where a name that exists gets a version', async () => {
    const { open, contents, entries } = await newFolder(site, { 'docs/a.txt': 'old', 'docs/b.txt': 'same' });
    const page = await open();
    await link(page, 'docs').click();
    await expectShown(link(page, 'a.txt'));

    await hand(page, 'drop', { 'a.txt': 'new', 'b.txt': 'same' });
    await dropFromDisk(page, await newDirectory('sub', { 'deep/c.txt': 'c' }));

    await expectShown(page.getByText('3 of 3 done'));
    await expectShown(row(card(page, 'Uploads'), 'docs/b.txt').getByText('Unchanged'));
    expect(await contents()).toEqual({
      'docs/a.txt': 'new',
      'docs/b.txt': 'same',
      'docs/sub/deep/c.txt': 'c',
    });
    expect((await entries()).map((entry) => entry.versionNumber)).toEqual([2, 1, 1]);
  });

  it('offers a version for a name that exists outside folders, or keeps both', async () => {
    const user = await site.newUser();
    await seed(user, 'café.txt', 'old', { visibility: 'PUBLIC' });
    const page = await site.open('/', { user });
    const versions = async () =>
      (await user.api.listFiles()).items.map((file) => file.latestVersion.versionNumber);

    await pick(page, 'Choose files', { 'cafe\u0301.txt': 'new', 'fresh.txt': 'x' });
    await expectShown(dialog(page).getByText('The public link gives it'));
    await confirm(page, 'Add version');
    await eventually(versions).toEqual([1, 2]);

    await pick(page, 'Choose files', { 'fresh.txt': 'y' });
    await confirm(page, 'Keep both');
    await eventually(versions).toEqual([1, 1, 2]);
  });

  it('asks before a directory goes into the folder of its name', async () => {
    const { owner, folderId, contents } = await newFolder(site, { 'a.txt': 'old', 'kept.txt': 'kept' });
    await owner.api.updateFolder(folderId, { visibility: 'PUBLIC' });
    const root = await newDirectory('Work', { 'a.txt': 'new' });
    const page = await site.open('/', { user: owner });
    await expectShown(link(page, 'Work'));

    await dropFromDisk(page, root);
    await confirm(page, 'Keep both');
    await expectShown(link(page, 'Work (2)'));
    await expectShown(page.getByText('1 of 1 done'));
    expect(await contents()).toEqual({ 'a.txt': 'old', 'kept.txt': 'kept' });

    await dropFromDisk(page, root);
    await expectShown(page.getByText('The public link of Work is on'));
    await confirm(page, 'Add versions');
    await eventually(contents).toEqual({ 'a.txt': 'new', 'kept.txt': 'kept' });

    await dropFromDisk(page, await newDirectory('Hollow', {}));
    await expectShown(page.getByText('An empty directory is not stored'));
  });

  it('keeps the folder and the selection on screen through an outage, and catches up after it', async () => {
    const { open, put } = await newFolder(site, { 'a.txt': 'a' });
    const page = await open();
    await select(page, 'a.txt');
    let tries = 0;
    await page.route('**/api/**', (route) => {
      if (/folders\/\w+(\/files\?.*)?$/.test(route.request().url())) tries++;
      return route.abort();
    });

    await hand(page, 'drop', { 'b.txt': 'b' });
    await expectShown(page.getByText('No connection'));
    await page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));
    // The folder and its list for the refresh, and the folder for the share bar, give up after four tries each.
    await eventually(() => tries).toBeGreaterThanOrEqual(12);
    await put({ 'c.txt': 'c' });
    await expectShown(page.getByText('Waiting for the network'));
    await page.unrouteAll();

    await eventually(() => namesIn(card(page, 'Files'))).toEqual(['a.txt', 'b.txt', 'c.txt']);
    expect(await page.getByRole('checkbox', { name: 'Select a.txt' }).isChecked()).toBe(true);
    await expectShown(button(card(page, 'Uploads'), 'Share'));
  });

  it('resumes after a reload to the folder and path that it began with', async () => {
    const { owner, open, entries } = await newFolder(site);
    const content = noise(11 * MB);
    const page = await open('?in=films');
    await page.route(
      (url) => url.searchParams.get('partNumber') === '2',
      () => {},
    );
    await pick(page, 'Choose files', { 'cut.bin': content });
    await eventually(() => owner.api.listUploads()).toHaveLength(1);

    await page.goto('/#/');
    await page.reload();
    await page.unrouteAll();
    await expectShown(row(page, 'films/cut.bin').getByText('Unfinished'));
    await pick(page, 'Resume', { 'cut.bin': content });

    await eventually(entries).toMatchObject([{ path: 'films/cut.bin', sha256: sha256(content) }]);
  });

  it('takes a script from a user whom an admin has allowed any type', async () => {
    const { owner, open, paths } = await newFolder(site);
    const users = await site.open('/#/users', { user: site.admin() });
    await button(users, `Edit ${owner.username}`).click();
    await users.getByRole('switch', { name: 'Any file type' }).click();
    await confirm(users, 'Save');
    await expectShown(row(users, owner.username).getByText('of any type'));

    await pick(await open(), 'Choose files', { 'run.bat': 'echo' });

    await eventually(paths).toEqual(['run.bat']);
  });
});

describe('moving', () => {
  it('takes loose files into a folder, names the one whose path is taken, and is undone', async () => {
    const { owner, contents } = await newFolder(site, { 'in/b.txt': 'there first' });
    for (const name of ['a.txt', 'b.txt']) await seed(owner, name, 'loose');
    const page = await site.open('/', { user: owner });

    await select(page, 'all');
    await button(page, 'Move selected').click();
    await dialog(page).getByLabel('Folder').selectOption('Work');
    await dialog(page).getByLabel('Directory').fill('../in');
    await button(dialog(page), 'Move').click();
    await expectShown(dialog(page).getByRole('alert'));
    await dialog(page).getByLabel('Directory').fill('in/');
    await confirm(page, 'Move');

    await expectShown(page.getByText('Moved a.txt to Work/in/. b.txt: '));
    expect(await contents()).toEqual({ 'in/a.txt': 'loose', 'in/b.txt': 'there first' });
    await expectGone(link(page, 'a.txt'));
    await button(page, 'Undo').click();
    await expectShown(link(page, 'a.txt'));
  });

  it('keeps the shape of a directory, and refuses to put it into itself or out of folders', async () => {
    const { open, paths } = await newFolder(site, { 'x/a/1.txt': '1', 'x/a/b/2.txt': '2', 'x/ab.txt': '3' });
    const page = await open('?in=x/');

    await select(page, 'a');
    await button(page, 'Move selected').click();
    await dialog(page).getByLabel('Directory').fill('x/a/b');
    await button(dialog(page), 'Move').click();
    await expectShown(dialog(page).getByText('cannot be moved into itself'));
    await dialog(page).getByLabel('Folder').selectOption('No folder');
    await button(dialog(page), 'Move').click();
    await expectShown(dialog(page).getByText('can only be in a folder'));
    await dialog(page).getByLabel('Folder').selectOption('Work');
    await dialog(page).getByLabel('Directory').fill('old');
    await confirm(page, 'Move');

    await eventually(paths).toEqual(['old/a/1.txt', 'old/a/b/2.txt', 'x/ab.txt']);
  });
});

describe('a long list', () => {
  it('is sorted and selected across its pages, and keeps its place through an action', async () => {
    const { open, put, paths } = await newFolder(site, numbered(70));
    await put({ 'z.txt': 'the largest and oldest' }, { modifiedAt: '2001-01-01T00:00:00Z' });
    const page = await open();
    const names = () => namesIn(card(page, 'Files'));
    // The server's pages are short too, so that the page must follow its cursors.
    await page.route('**/api/folders/*/files?*', (route) =>
      route.continue({ url: `${route.request().url()}&limit=30` }),
    );
    await page.reload();

    await expectShown(card(page, 'Files').getByText('71 files'));
    for (const [order, first] of [
      ['Largest first', 'z.txt'],
      ['Newest first', '69.txt'],
      ['Oldest first', 'z.txt'],
      ['Name, A to Z', '0.txt'],
    ]) {
      await page.getByLabel('Sort').selectOption(order);
      await eventually(async () => (await names())[0]).toBe(first);
    }

    await select(page, '48.txt');
    await button(page, 'Next page').click();
    await select(page, '51.txt', { modifiers: ['Shift'] });
    await expectShown(page.getByText('4 of 71 selected'));
    await page.evaluate(() => scrollTo(0, 400));
    await button(page, 'Trash selected').dispatchEvent('click');
    await expectShown(card(page, 'Files').getByText('67 files'));
    await expectShown(page.getByText('Page 2 of 2'));
    expect(await page.evaluate(() => scrollY)).toBeGreaterThan(100);
    expect(await paths()).toEqual(expect.arrayContaining(['47.txt', '52.txt']));

    await link(page, '66.txt').click();
    await button(page, 'Move to the trash').click();
    await expectShown(card(page, 'Files').getByText('66 files'));
    await expectShown(page.getByText('Page 2 of 2'));
    expect(await page.evaluate(() => scrollY)).toBeGreaterThan(100);

    await select(page, 'all');
    await expectShown(page.getByText('66 of 66 selected'));
  });
});
