import { describe, expect, it } from 'vitest';
import { dropFromDisk, newDirectory, newFolder } from './support/folders.ts';
import { PHONE, useSite } from './support/site.ts';
import {
  confirm,
  dialog,
  eventually,
  expectAccessible,
  expectShown,
  hand,
  makeUploadsPublic,
  pick,
} from './support/steps.ts';

const site = useSite();

async function typeProtections(user, device = {}) {
  const page = await site.open('/', { user, ...device });
  await makeUploadsPublic(page);
  await page.getByLabel('Password').fill('piñata');
  await page.getByLabel('Download limit').fill('2');
  await page.getByLabel('Link ends').selectOption('In 7 days');
  await page.getByLabel('File is deleted').selectOption('In 30 days');
  return page;
}

const ALL = 'the password, the download limit, the link’s end and the deletion time from New uploads';

async function addVersion(page) {
  await confirm(page, 'Add version');
  await expectShown(page.getByText('Added as version 2'));
}

describe('Add version', () => {
  it('applies the password, the limit and the link’s end, and refuses the deletion time', async () => {
    const { owner, asGuest, metadata } = await site.newFile('a.txt', 'old', { visibility: 'PUBLIC' });
    await asGuest();
    const page = await typeProtections(owner, PHONE);

    await hand(page, 'drop', { 'a.txt': 'secret' });
    await expectShown(dialog(page).getByText(/Not applied .+: the deletion time/));
    await expectAccessible(page);
    await addVersion(page);

    expect(await asGuest()).toBe(401);
    const file = await metadata();
    expect(file).toMatchObject({ downloads: 1, maxDownloads: 3, expiresAt: null });
    expect(Math.round((Date.parse(file.linkEndsAt) - Date.now()) / 86_400_000)).toBe(7);
  });

  it('does not lengthen the link', async () => {
    const linkExpiresAt = new Date(Date.now() + 3_600_000).toISOString();
    const { owner, metadata } = await site.newFile('a.txt', 'old', { visibility: 'PUBLIC', linkExpiresAt });
    const page = await typeProtections(owner);

    await hand(page, 'drop', { 'a.txt': 'secret' });
    await addVersion(page);

    expect(await metadata()).toMatchObject({ password: true, linkExpiresAt });
  });

  it('offers to turn the link off while new uploads are private', async () => {
    const { owner, asGuest } = await site.newFile('a.txt', 'old', { visibility: 'PUBLIC' });
    const page = await site.open('/', { user: owner });

    await pick(page, 'Choose files', { 'a.txt': 'secret' });
    await page.getByRole('switch', { name: 'Turn the public link off' }).check();
    await expectAccessible(page);
    await addVersion(page);

    expect(await asGuest()).toBe(404);
  });
});

describe('what was typed is refused before the upload', () => {
  it('on a file’s page', async () => {
    const { owner, fileId } = await site.newFile('a.txt', 'old', { visibility: 'PUBLIC' });
    const page = await typeProtections(owner);
    await page.goto(`/#/files/${fileId}`);

    await pick(page, 'New version', { 'a.txt': 'secret' });

    await expectShown(dialog(page).getByText(`Not applied on a file’s page: ${ALL}`));
  });

  it('in a public folder, by its name or on its page', async () => {
    const { owner, folderId, paths } = await newFolder(site);
    await owner.api.updateFolder(folderId, { visibility: 'PUBLIC' });
    const page = await typeProtections(owner);

    await dropFromDisk(page, await newDirectory('Work', { 'a.txt': 'secret' }));
    await expectShown(dialog(page).getByText(`Not applied in a folder: ${ALL}`));
    await confirm(page, 'Cancel');
    await page.goto(`/#/folders/${folderId}`);
    await expectShown(page.getByText('Nothing here'));
    await hand(page, 'drop', { 'b.txt': 'secret' });
    await expectShown(dialog(page).getByText(`Not applied in a folder: ${ALL}`));
    expect(await paths()).toEqual([]);
    await confirm(page, 'Upload');

    await eventually(paths).toEqual(['b.txt']);
    await expectShown(page.getByText('Files in a folder are kept'));
  });
});
