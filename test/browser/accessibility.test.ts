import { beforeAll, describe, expect, it } from 'vitest';
import { png } from '../fixtures/documents.ts';
import { newFolder } from './support/folders.ts';
import { PHONE, useSite } from './support/site.ts';
import {
  makeUploadsPublic,
  button,
  card,
  confirm,
  dialog,
  eventually,
  expectAccessible,
  expectGone,
  expectShown,
  heading,
  pick,
  row,
  seed,
  select,
} from './support/steps.ts';

const site = useSite();
const LONG_NAME = `${'unbroken'.repeat(30)}.txt`;

describe.each([
  ['a desktop', {}],
  ['a phone', PHONE],
])('on %s, in light and dark', (_, device) => {
  let user;
  let fileId;

  beforeAll(async () => {
    user = await site.newUser({ admin: true });
    const guest = await site.newUser({ username: `${user.username}-${'w'.repeat(50)}` });
    await seed(user, 'photo.png', png(), { expires: 1 });
    fileId = await seed(user, LONG_NAME, ['one\ntwo\n', `one\n${'wide'.repeat(99)}\n`], {
      visibility: 'PUBLIC',
      allowSuggestions: true,
    });
    await user.api.setCollaborator(fileId, guest.username, 'SUGGESTER');
    await guest.api.suggest(fileId, new File(['three\n'], LONG_NAME), { message: 'long'.repeat(99) });
    await guest.api.setCollaborator(await seed(guest, LONG_NAME, 'theirs'), user.username, 'VIEWER');
  });

  it('the sign-in page passes axe and fits', async () => {
    const page = await site.open('/#token=wrong', device);
    await expectShown(page.getByRole('alert'));
    await expectAccessible(page);
  });

  it('the lists and the account pass axe and fit', async () => {
    const page = await site.open('/', { user, ...device });
    await makeUploadsPublic(page);
    await pick(page, 'Choose files', { 'setup.exe': 'x', 'fine.txt': 'x' });
    await expectShown(card(page, 'Uploads').getByRole('alert'));
    await expectShown(row(card(page, 'Your files'), 'fine.txt'));
    await expectAccessible(page);

    for (const [name, loaded] of [
      ['Shared with me', 'Can view'],
      ['Account', 'Created'],
      ['Users', 'Files of up to'],
    ]) {
      await page.getByRole('link', { name, exact: true }).click();
      await expectShown(page.getByText(loaded).first());
      await expectAccessible(page);
    }
  });

  it('a file and its dialogs pass axe and fit', async () => {
    const page = await site.open(`/#/files/${fileId}`, { user, ...device });
    await expectShown(button(page, 'Review'));
    await eventually(() => page.getByRole('progressbar').count()).toBe(0);
    await expectAccessible(page);

    for (const opener of ['Review', 'Show QR code', 'Move file']) {
      await button(page, opener).click();
      await expectShown(dialog(page));
      await expectGone(dialog(page).getByRole('progressbar'));
      await expectAccessible(page);
      expect(await dialog(page).evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
      await page.keyboard.press('Escape');
    }
  });

  it('a folder, its history and the trash pass axe and fit', async () => {
    const long = 'unbroken'.repeat(30);
    const files = { [`${long}/a/${LONG_NAME}`]: 'one', [`${long}/${LONG_NAME}`]: 'two' };
    const { open, put, push } = await newFolder(site, files, long);
    const at = new Date().toISOString();
    await push(() => put({ [`${long}/${LONG_NAME}`]: 'three' }), long.slice(0, 100));
    const page = await open(`?in=${long}/`, device);

    await select(page, 'a');
    await expectAccessible(page);
    await button(page, 'Trash selected').click();
    await expectShown(button(page, 'Undo'));
    await page.getByRole('link', { name: 'Trash', exact: true }).click();
    await expectShown(button(page, `Restore ${LONG_NAME}`));
    await expectAccessible(page);

    await page.goBack();
    await page.goto(page.url().replace('?', `/history?at=${at}&`));
    await expectShown(page.getByText('Changed since'));
    await expectAccessible(page);
    await button(page, 'Rewind to this time').click();
    await expectShown(button(page, 'Rewind'));
    await expectAccessible(page);
    await confirm(page, 'Rewind');
    await expectShown(row(card(page, 'Timeline'), 'Rewind by'));
    await button(page, 'Dismiss').click();
    await row(card(page, 'Timeline'), 'Push by').getByRole('link').click();
    await page.getByRole('link', { name: 'What happened' }).click();
    await expectShown(page.getByText('Changed by'));
    await expectAccessible(page);
    await button(page, 'Rename this time').click();
    await expectAccessible(page);
  });

  it('what to keep, and a directory in the trash, pass axe and fit', async () => {
    const long = 'unbroken'.repeat(30);
    const { owner, ids, open } = await newFolder(site, { [`${long}/a`]: '1', [`${long}/b`]: '2' });
    for (const id of Object.values(ids)) await owner.api.trashFile(id);
    const page = await open('', device);

    await button(page, 'Set what to keep').click();
    await expectAccessible(page);
    await button(page, 'See what would go').click();
    await expectShown(button(page, 'Thin out'));
    await expectAccessible(page);
    await page.keyboard.press('Escape');

    await page.getByRole('link', { name: 'Files deleted from it' }).click();
    await expectShown(button(page, `Open ${long}`));
    await expectAccessible(page);
    await button(page, `Open ${long}`).click();
    await expectAccessible(page);
  });
});

describe('the keyboard alone', () => {
  const hasFocus = (locator) => locator.evaluate((element) => element === document.activeElement);

  async function tabTo(page, locator) {
    await expectShown(locator);
    for (let presses = 0; presses < 40 && !(await hasFocus(locator)); presses++)
      await page.keyboard.press('Tab');
    expect(await hasFocus(locator)).toBe(true);
  }

  it('signs in, uploads, shares and deletes', async () => {
    const { token, api } = await site.newUser();
    const page = await site.open('/');
    const { keyboard } = page;

    await tabTo(page, page.getByLabel('Token'));
    await keyboard.insertText(token);
    await keyboard.press('Enter');
    await tabTo(page, button(page, 'Choose files'));
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), keyboard.press('Enter')]);
    await chooser.setFiles({ name: 'typed.txt', mimeType: '', buffer: Buffer.from('keys') });

    await tabTo(page, card(page, 'Your files').getByRole('link', { name: 'typed.txt' }));
    await keyboard.press('Enter');
    await eventually(() => hasFocus(heading(page, 'typed.txt'))).toBe(true);
    await tabTo(page, page.getByRole('switch', { name: 'Public link' }));
    await keyboard.press('Space');
    await eventually(async () => (await api.listFiles()).items[0].visibility).toBe('PUBLIC');

    await tabTo(page, button(page, 'Move file'));
    await keyboard.press('Enter');
    await eventually(() => hasFocus(dialog(page).getByLabel('Folder'))).toBe(true);
    await keyboard.press('Escape');
    await expectGone(dialog(page));
    expect(await hasFocus(button(page, 'Move file'))).toBe(true);

    await tabTo(page, button(page, 'Move to the trash'));
    await keyboard.press('Enter');
    await expectShown(page.getByText('No files yet'));
  });

  it('selects a range, trashes and undoes, and keeps the focus in the list', async () => {
    const { open, paths } = await newFolder(site, { a: '1', b: '2', c: '3', d: '4', e: '5' });
    const page = await open();
    const { keyboard } = page;
    const checkbox = (name) => page.getByRole('checkbox', { name: `Select ${name}`, exact: true });

    await tabTo(page, button(page, 'Move b to the trash'));
    await keyboard.press('Enter');
    await eventually(() => hasFocus(checkbox('c'))).toBe(true);
    await keyboard.press('Space');
    await tabTo(page, checkbox('e'));
    await keyboard.press('Shift+Space');
    await expectShown(page.getByText('3 of 4 selected'));

    await keyboard.press('ControlOrMeta+z');
    await eventually(paths).toHaveLength(5);
  });
});
