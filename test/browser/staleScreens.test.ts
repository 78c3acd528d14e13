import { describe, expect, it } from 'vitest';
import { newFolder } from './support/folders.ts';
import { useSite } from './support/site.ts';
import {
  button,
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
