import { describe, expect, it } from 'vitest';
import { newFolder } from './support/folders.ts';
import { useSite } from './support/site.ts';
import {
  button,
  card,
  namesIn,
  confirm,
  dialog,
  eventually,
  expectGone,
  expectShown,
  heading,
  row,
  storedBytes,
} from './support/steps.ts';

const site = useSite();

describe('with no network', () => {
  it('a switch goes back to what the server has, and says so', async () => {
    const { open, asGuest } = await site.newFile('a.txt', 'one', { visibility: 'PUBLIC' });
    const page = await open();
    const link = page.getByRole('switch', { name: 'Public link' });
    await expectShown(page.getByText('Nobody yet'));
    await page.context().setOffline(true);

    await link.click();
    await expectShown(page.getByText('Could not turn “Public link” off.'));

    await eventually(() => link.isChecked()).toBe(true);
    await expectShown(page.getByText('Anyone with the link can download.'));
    expect(await asGuest()).toBe('one');
  });

  it('a role goes back too', async () => {
    const { open, newCollaborator } = await site.newFile('a.txt', 'one');
    const { username } = await newCollaborator('EDITOR');
    const page = await open();
    const role = page.getByLabel(`Role of ${username}`);
    await expectShown(role);
    await page.context().setOffline(true);

    await role.selectOption('Can view');

    await expectShown(page.getByText(`Could not change the role of ${username}.`));
    await eventually(() => role.inputValue()).toBe('EDITOR');
  });
});

describe('deleting a version', () => {
  it('says that the file stays if another has come', async () => {
    const { owner, fileId, open } = await site.newFile('a.txt', 'one');
    const page = await open();
    await button(page, 'Delete version 1').click();
    await owner.api.upload(new File(['two'], 'a.txt'), { fileId });

    await confirm(page, 'Delete version');

    await expectShown(page.getByText('Version 1 deleted. The file stays, as version 2 was added meanwhile.'));
    await expectShown(heading(page, 'a.txt'));
  });

  it('takes the file only once it has said that it will', async () => {
    const { owner, fileId, open } = await site.newFile('a.txt', ['one', 'two']);
    const page = await open();
    await button(page, 'Delete version 1').click();
    await owner.api.deleteVersion(fileId, (await owner.api.listVersions(fileId)).items[1].versionId);

    await button(dialog(page), 'Delete version').click();
    await expectShown(dialog(page).getByText('Nothing was deleted'));
    expect(String(await storedBytes(owner, fileId))).toBe('one');

    await confirm(page, 'Cancel');
    await expectGone(row(page, 'Version 2'));
    await button(page, 'Delete version 1').click();
    await confirm(page, 'Delete version');
    await expectShown(page.getByText('File deleted'));
  });
});

it('emptying the trash deletes nothing that the list did not show', async () => {
  const { owner, ids } = await newFolder(site, { 'a.txt': 'a', 'b.txt': 'b' });
  await owner.api.trashFile(ids['a.txt']);
  const page = await site.open('/#/trash', { user: owner });
  await button(page, 'Empty trash').click();
  await owner.api.trashFile(ids['b.txt']);

  await button(dialog(page), 'Empty trash').click();

  await expectShown(dialog(page).getByText('Nothing was deleted'));
  expect((await owner.api.listTrash()).items).toHaveLength(2);
});

it('asking for files warns of a link that was turned on since, and promises the sender no secrecy', async () => {
  const { owner, folderId, open } = await newFolder(site);
  const page = await open();
  await expectShown(page.getByText('Nothing here'));
  await owner.api.updateFolder(folderId, { visibility: 'PUBLIC' });

  await button(page, 'Ask for files').click();
  await expectShown(dialog(page).getByText('anyone who has that link sees what arrives'));
  await button(page, 'Create link').click();

  const theirs = await site.open(await page.getByRole('textbox', { name: 'Request link' }).inputValue());
  await expectShown(theirs.getByText('Whoever asked for the files decides who sees them.'));
});

it('the quota follows Empty trash, though the server frees the space later', async () => {
  const { owner, fileId } = await site.newFile('a.txt', 'x'.repeat(500));
  await owner.api.trashFile(fileId);
  const page = await site.open('/#/trash', { user: owner });
  const before = await (await page.request.get('/api/me')).json();
  await page.route('**/api/me', (route) => route.fulfill({ json: before }));
  await button(page, 'Empty trash').click();
  await confirm(page, 'Empty trash');
  await page.getByRole('link', { name: 'Account' }).click();
  await expectShown(card(page, 'Storage').getByText(/^500 B/));

  await page.unrouteAll({ behavior: 'wait' });

  await expectShown(card(page, 'Storage').getByText(/^0 B/));
});

it('History compares a time with the folder as it is, and not as it was when the page opened', async () => {
  const { open, put, folderId } = await newFolder(site, { 'a.txt': 'one' });
  const page = await open('/history');
  await expectShown(page.getByText('1 added'));
  const at = new Date().toISOString();
  await put({ 'a.txt': 'two', 'b.txt': 'new' });

  await page.evaluate((hash) => (location.hash = hash), `#/folders/${folderId}/history?at=${at}`);

  await expectShown(page.getByText('1 changed, 1 added'));
});

describe('when the window gets the focus', () => {
  const focus = (page) => page.evaluate(() => dispatchEvent(new Event('focus')));

  it('shows what has changed meanwhile', async () => {
    const { open, put } = await newFolder(site, { 'a.txt': 'a' });
    const page = await open();
    await expectShown(row(page, 'a.txt'));
    await put({ 'b.txt': 'b' });

    await focus(page);

    await eventually(() => namesIn(card(page, 'Files'))).toEqual(['a.txt', 'b.txt']);
  });

  it('does not read a huge folder again at once', async () => {
    const { owner, folderId } = await newFolder(site, { 'a.txt': 'a' });
    const page = await site.open('/#/account', { user: owner });
    let reads = 0;
    await page.route('**/api/folders/*/files*', async (route) => {
      reads++;
      const list = await (await route.fetch()).json();
      list.data = Array.from({ length: 2000 }, (_, n) => ({
        ...list.data[0],
        id: `f${n}`,
        path: `${n}.txt`,
      }));
      await route.fulfill({ json: list });
    });
    await page.goto(`/#/folders/${folderId}`);
    await expectShown(page.getByText('Page 1 of 40'));
    await owner.api.updateFolder(folderId, { visibility: 'PUBLIC' });

    await focus(page);

    await expectShown(page.getByRole('textbox', { name: 'Share link' }));
    expect(reads).toBe(1);
  });

  it('sends no password again', async () => {
    const { open } = await site.newFile('a.txt', 'one', { visibility: 'PUBLIC', password: 'secret' });
    const page = await open(await site.newUser());
    await page.getByLabel('Password').fill('secret');
    await Promise.all([page.waitForResponse(/suggestions/), button(page, 'Unlock').click()]);
    const sent = [];
    page.on(
      'request',
      (request) => Object.values(request.headers()).includes('secret') && sent.push(request.url()),
    );

    await Promise.all([page.waitForResponse('**/api/me'), focus(page)]);

    expect(sent).toEqual([]);
  });

  it('keeps nothing of an account whose place another has taken', async () => {
    const { owner } = await site.newFile('mine.txt', 'one');
    const { owner: other } = await site.newFile('theirs.txt', 'two');
    const page = await site.open('/', { user: owner });
    await page.getByText('New uploads:').click();
    await page.getByLabel('Who can download').selectOption('Anyone with the link');
    await page.request.post('/api/session', {
      data: { token: other.token },
      headers: { origin: site.stack.url },
    });

    await focus(page);

    await expectShown(page.getByText('New uploads: private'));
    await eventually(() => namesIn(card(page, 'Your files'))).toEqual(['theirs.txt']);
  });
});
