import { describe, expect, it } from 'vitest';
import { newFolder } from './support/folders.ts';
import { PHONE, useSite } from './support/site.ts';
import {
  button,
  card,
  choose,
  clipboard,
  confirm,
  dialog,
  eventually,
  expectAccessible,
  expectShown,
  row,
} from './support/steps.ts';

const site = useSite();

async function newSharedFolder(files) {
  const folder = await newFolder(site, files);
  await folder.owner.api.updateFolder(folder.folderId, { visibility: 'PUBLIC' });
  return folder;
}

describe("a folder's link", () => {
  it('is opened, copied, locked, given an end and closed', async () => {
    const { owner, folderId, open } = await newFolder(site, { 'a.txt': 'one' });
    const asGuest = async (headers = {}) =>
      (await fetch(`${site.stack.url}/api/folders/${folderId}/files`, { headers })).status;
    const page = await open('', PHONE);

    await button(page, 'Share this folder').click();
    await page.keyboard.press('Space');
    await button(page, 'Copy share link').click();
    await eventually(() => clipboard(page)).toBe((await owner.api.getFolder(folderId)).url);
    expect(await asGuest()).toBe(200);

    await button(page, 'Set password').click();
    await dialog(page).getByLabel('New password').fill('sesame');
    await confirm(page, 'Save');
    expect([await asGuest(), await asGuest({ 'X-File-Password': 'sesame' })]).toEqual([401, 200]);
    await choose(page, 'Set when the link ends', 'Link ends', 'In 7 days');
    await expectShown(page.getByText('Link ends in 7 days'));
    await expectAccessible(page);

    await page.getByRole('link', { name: 'Files', exact: true }).first().click();
    await expectShown(row(card(page, 'Folders'), 'Work').getByText('Password'));
    await page.goBack();
    await page.getByRole('switch', { name: 'Public link' }).uncheck();
    await eventually(() => asGuest({ 'X-File-Password': 'sesame' })).toBe(404);
  });

  it('has a switch that stays where it was put in the moment that it appeared', async () => {
    const { owner, folderId } = await newSharedFolder();
    const page = await site.open('/', { user: owner });
    // The save is held, so that no answer can put the switch right.
    await page.route(`**/api/folders/${folderId}`, (route) =>
      route.request().method() === 'PATCH' ? undefined : route.continue(),
    );
    await page.evaluate(() =>
      new MutationObserver((_, observer) => {
        const toggle = document.querySelector('[role=switch]');
        if (!toggle) return;
        observer.disconnect();
        toggle.click();
      }).observe(document.body, { childList: true, subtree: true }),
    );

    await page.getByRole('link', { name: 'Work' }).click();
    await expectShown(page.getByText('Nothing here'));

    expect(await page.getByRole('switch', { name: 'Public link' }).isChecked()).toBe(false);
  });

  it('says which files it leaves out and why, and calls none private that it gives', async () => {
    const { owner, ids, open } = await newSharedFolder({
      'open.txt': '1',
      'locked.txt': '2',
      'once.txt': '3',
    });
    await owner.api.updateFile(ids['locked.txt'], { password: 'sesame' });
    await owner.api.updateFile(ids['once.txt'], { maxDownloads: 1 });
    const page = await open();

    await expectShown(
      row(page, 'locked.txt').getByText('Not in the folder’s link: it has a password of its own'),
    );
    await expectShown(row(page, 'once.txt').getByText('Not in the folder’s link: it has a download limit'));
    expect(await row(page, 'open.txt').innerText()).not.toContain('Not in');
    await expectAccessible(page);

    await page.getByRole('link', { name: 'open.txt' }).click();
    await expectShown(page.getByText('In the folder’s link'));
    expect(await page.getByRole('main').innerText()).not.toMatch(/Private|only you/);
    await expectAccessible(page);

    await button(page, 'Set download limit').click();
    await dialog(page).getByLabel('Downloads in all').fill('5');
    await confirm(page, 'Save');
    await expectShown(page.getByText('This file is not in its folder’s link: it has a download limit.'));
    await expectShown(page.getByText('Private', { exact: true }));
  });

  it('is not taken for a role by someone who has one on a file alone', async () => {
    const { owner, ids } = await newSharedFolder({ 'a.txt': 'one' });
    const user = await site.newUser();
    await owner.api.setCollaborator(ids['a.txt'], user.username, 'VIEWER');

    const page = await site.open(`/#/files/${ids['a.txt']}`, { user });

    await expectShown(page.getByText('No link of its own'));
    expect(await page.getByRole('main').innerText()).not.toMatch(/Private|Work/);
    expect(await button(page, 'Move to the trash').count()).toBe(0);
  });

  it('is mentioned before a rewind', async () => {
    const { put, open } = await newSharedFolder({ 'a.txt': 'one' });
    const at = new Date().toISOString();
    await put({ 'a.txt': 'two' });
    const page = await open(`/history?at=${at}`);

    await button(page, 'Rewind to this time').click();

    await expectShown(dialog(page).getByText('its guests see the result at once'));
  });
});

it('does not call a used-up link public', async () => {
  const { owner, asGuest } = await site.newFile('once.txt', 'x', { visibility: 'PUBLIC', maxDownloads: 1 });
  await asGuest();
  const page = await site.open('/', { user: owner });

  await expectShown(row(page, 'once.txt').getByText('Link used up'));
  await page.getByRole('link', { name: 'once.txt' }).click();
  await expectShown(page.locator('.file-head').getByText('Link used up'));
});
