import { expect, it } from 'vitest';
import { newFolder } from './support/folders.ts';
import { useSite } from './support/site.ts';
import {
  button,
  confirm,
  dialog,
  eventually,
  expectShown,
  heading,
  namesIn,
  row,
  seed,
  select,
} from './support/steps.ts';

const site = useSite();

const trashOf = async (user) => (await user.api.listTrash()).items.map(({ name }) => name).sort();

it('takes a whole directory at once, and gives it back with Undo', async () => {
  const { open, paths } = await newFolder(site, { 'a/1.txt': '1', 'a/b/2.txt': '2', 'ab.txt': '3' });
  const page = await open();

  await button(page, 'Move a to the trash').dblclick();
  await expectShown(page.getByText('Moved 2 files to the trash'));
  expect(await paths()).toEqual(['ab.txt']);
  await button(page, 'Undo').click();

  await eventually(() => namesIn(page)).toEqual(['a', 'ab.txt']);
  expect(await paths()).toHaveLength(3);
});

it('can be stopped part of the way, and Undo covers what was done', async () => {
  const { open, paths } = await newFolder(site, Object.fromEntries([...'abcde'].map((name) => [name, name])));
  const page = await open();
  const held = [];
  await page.route('**/api/files/*/trash', (route) => held.push(route));

  await select(page, 'all');
  await button(page, 'Trash selected').click();
  await eventually(() => held.length).toBe(3);
  await button(page, 'Stop').click();
  for (const route of held) await route.continue();

  await expectShown(page.getByText('Moved 3 files to the trash. Stopped with 2 to go'));
  expect(await paths()).toEqual(['d', 'e']);
  await button(page, 'Undo').click();
  await eventually(paths).toHaveLength(5);
});

it('takes a second file that is sent there while the first is on its way', async () => {
  const { open, paths } = await newFolder(site, { a: '1', b: '2', c: '3' });
  const page = await open();
  const held = Promise.withResolvers();
  await page.route('**/api/files/*/trash', held.resolve, { times: 1 });

  await button(page, 'Move a to the trash').click();
  await button(page, 'Move b to the trash').click();
  await (await held.promise).continue();

  await eventually(paths).toEqual(['c']);
});

it('takes a folder, and restores it from its own view', async () => {
  const { open, folderId, paths } = await newFolder(site, { 'a.txt': 'a' });
  const page = await open();

  await button(page, 'Move folder to the trash').click();
  await expectShown(page.getByText('No files yet'));
  await page.goto(`/#/folders/${folderId}`);
  await expectShown(heading(page, 'No such folder'));
  await page.getByRole('link', { name: 'Trash' }).click();
  await expectShown(row(page, 'Work').getByText('Deleted in 30 days'));
  await button(page, 'Restore Work').click();

  await expectShown(page.getByText('The trash is empty'));
  expect(await paths()).toEqual(['a.txt']);
});

it('deletes for good and empties only after a yes', async () => {
  const { owner, ids } = await newFolder(site, { 'docs/a.txt': 'a', 'b.txt': 'b' });
  for (const id of [...Object.values(ids), await seed(owner, 'c.txt', 'c')]) await owner.api.trashFile(id);
  const page = await site.open('/#/trash', { user: owner });
  await expectShown(row(page, 'a.txt').getByText('Work/docs/'));

  await button(page, 'Empty trash').click();
  await confirm(page, 'Cancel');
  await button(page, 'Delete a.txt for good').click();
  await confirm(page, 'Delete for good');
  await eventually(() => trashOf(owner)).toEqual(['b.txt', 'c.txt']);
  await button(page, 'Empty trash').click();
  await confirm(page, 'Empty trash');

  await expectShown(page.getByText('The trash is empty'));
  await eventually(() => owner.api.me()).toMatchObject({ usedBytes: 0 });
});

it('does not delete for good what has come back since the list was drawn', async () => {
  const { owner, ids, put, contents } = await newFolder(site, { 'a.txt': 'old' });
  await owner.api.trashFile(ids['a.txt']);
  const page = await site.open('/#/trash', { user: owner });

  await button(page, 'Delete a.txt for good').click();
  await put({ 'a.txt': 'pushed again' });
  await confirm(page, 'Delete for good');

  await expectShown(page.getByText('no longer in the trash'));
  expect(await contents()).toEqual({ 'a.txt': 'pushed again' });
});

it('shows who trashed a directory and all that it holds, and restores it as one', async () => {
  const files = { 'a/b/1.txt': '1', 'a/b/c/2.txt': '22', 'a/b/c/3.txt': '333', 'a/b/earlier.txt': '4444' };
  const { owner, ids, open, put, paths, newCollaborator } = await newFolder(site, files);
  const editor = await newCollaborator('EDITOR');
  await put({ 'a/b/earlier.txt': '55555' });
  await owner.api.trashFile(ids['a/b/earlier.txt']);
  for (const path of Object.keys(files).slice(0, 3)) await editor.api.trashFile(ids[path]);
  const page = await open('/trash');

  await expectShown(page.getByText('4 files · 15 B'));
  await expectShown(row(page, '3 files, 6 B').getByText(`Trashed by ${editor.username} just now`));
  await expectShown(row(page, '9 B with older versions').getByText(`Trashed by ${owner.username}`));
  await button(page, 'Open b').click();
  await eventually(async () => (await namesIn(page)).sort()).toEqual(['1.txt', 'c']);
  await button(page, 'All of the trash').click();
  await button(page, 'Restore b').click();

  await eventually(() => namesIn(page)).toEqual(['earlier.txt']);
  expect(await paths()).toEqual(['a/b/1.txt', 'a/b/c/2.txt', 'a/b/c/3.txt']);
});

it('offers another place for files whose paths have been taken', async () => {
  const taken = { 'a.txt': 'a', 'd/1.txt': '1', 'd/2.txt': '2' };
  const { owner, ids, open, put, move, contents } = await newFolder(site, taken);
  for (const path of Object.keys(taken)) {
    await owner.api.trashFile(ids[path]);
    await put({ other: 'new' });
    await move('other', path);
  }
  const page = await open('/trash');

  await button(page, 'Restore a.txt').click();
  await button(page, 'Restore elsewhere').click();
  await page.getByLabel('New path').fill('d/1.txt');
  await button(dialog(page), 'Restore').click();
  await expectShown(dialog(page).getByText('Another file has that path'));
  await page.getByLabel('New path').fill('old a.txt');
  await confirm(page, 'Restore');
  await expectShown(page.getByText('Restored as old a.txt'));
  await button(page, 'Restore d').click();
  await button(page, 'Restore elsewhere').click();
  await confirm(page, 'Restore');

  await expectShown(page.getByText('The trash is empty'));
  expect(await contents()).toEqual({
    ...{ 'a.txt': 'new', 'd/1.txt': 'new', 'd/2.txt': 'new' },
    ...{ 'old a.txt': 'a', 'Restored/d/1.txt': '1', 'Restored/d/2.txt': '2' },
  });
});

it("empties one folder's trash and no other, though a name keeps what is in it", async () => {
  const { owner, folderId, ids, open } = await newFolder(site, { 'a.txt': 'a' });
  await owner.api.updateFolder(folderId, { keep: { days: 1 } });
  await owner.api.createSnapshot(folderId, { name: 'Handed in' });
  for (const id of [ids['a.txt'], await seed(owner, 'loose.txt', 'b')]) await owner.api.trashFile(id);
  const page = await open('/trash');

  await expectShown(row(page, 'a.txt').getByText('Kept for a named time'));
  await button(page, 'Empty trash').click();
  await expectShown(dialog(page).getByText('A named time needs 1 file'));
  await confirm(page, 'Empty trash');

  await expectShown(page.getByText('Deleted 1 item for good'));
  expect(await trashOf(owner)).toEqual(['loose.txt']);
});

it('lets an editor restore what was deleted from the folder, and says what stands in the way', async () => {
  const { owner, ids, open, put, paths, newCollaborator } = await newFolder(site, {
    notes: 'a',
    'b.txt': 'b',
  });
  for (const id of Object.values(ids)) await owner.api.trashFile(id);
  await put({ 'notes/new.txt': 'c' });
  const page = await open('', { user: await newCollaborator('EDITOR') });

  await page.getByRole('link', { name: 'Files deleted from it' }).click();
  await expectShown(button(page, 'Restore b.txt'));
  await select(page, 'all');
  expect(await page.getByRole('button', { name: /for good|Empty/ }).count()).toBe(0);
  await button(page, 'Restore selected').click();

  await expectShown(page.getByText(/^Restored b\.txt\. notes: .*directory/));
  expect(await paths()).toEqual(['b.txt', 'notes/new.txt']);
});
