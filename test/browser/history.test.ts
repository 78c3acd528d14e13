import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { newFolder } from './support/folders.ts';
import { useSite } from './support/site.ts';
import { button, confirm, dialog, download, eventually, expectShown, namesIn, row } from './support/steps.ts';

const site = useSite();

const BEFORE = { 'docs/changed.txt': 'good\n', 'docs/deleted.txt': 'missed\n', 'same.txt': 'same\n' };
const AFTER = { 'added.txt': 'new\n', 'docs/changed.txt': 'ruined\n', 'same.txt': 'same\n' };

/** `at` is a whole second between the two states, as the page's field has nothing finer. */
async function ruinedFolder() {
  const folder = await newFolder(site, BEFORE);
  const atMs = Math.ceil(Date.now() / 1000) * 1000;
  await setTimeout(atMs - Date.now() + 10);
  await folder.put(AFTER);
  await folder.owner.api.trashFile(folder.ids['docs/deleted.txt']);
  return { ...folder, atMs, history: `/history?at=${new Date(atMs).toISOString()}` };
}

/** The browser is in India. */
const typed = (ms) => new Date(ms + 5.5 * 3_600_000).toISOString().slice(0, 19).replace(/:00$/, '');

it("shows what differs from a time in the reader's zone, rewinds, and undoes that", async () => {
  const { open, atMs, contents } = await ruinedFolder();
  const page = await open();

  await page.getByRole('link', { name: 'History' }).click();
  await page.getByLabel('Date and time').fill('2091-03-05T18:00');
  await button(page, 'Show').click();
  await expectShown(page.getByText('That time has not come yet'));
  await page.getByLabel('Date and time').fill(typed(atMs));
  await button(page, 'Show').click();
  await expectShown(page.getByText('1 changed, 1 deleted, 1 added'));
  await expectShown(row(page, 'docs/deleted.txt').getByText('Deleted since'));
  await button(page, 'Compare docs/changed.txt').click();
  await eventually(() => page.locator('del, ins').allInnerTexts()).toEqual(['good', 'ruined']);
  await page.keyboard.press('Escape');

  await button(page, 'Rewind to this time').click();
  await expectShown(dialog(page).getByText('1 file restored from the trash'));
  expect(await contents()).toEqual(AFTER);
  await confirm(page, 'Rewind');
  await expectShown(page.getByText('Nothing differs'));
  expect(await contents()).toEqual(BEFORE);

  await button(page, 'Undo').click();
  await expectShown(row(page, 'added.txt').getByText('Deleted since'));
  await button(page, 'Rewind to this time').click();
  await confirm(page, 'Rewind');
  await eventually(contents).toEqual(AFTER);
});

it('undoes a rewind to its real start, with what was saved while its dialog was open', async () => {
  const { open, history, contents, put } = await ruinedFolder();
  const page = await open(history);
  await button(page, 'Rewind to this time').click();
  await expectShown(button(page, 'Rewind'));
  await put({ 'same.txt': 'late\n' });
  await confirm(page, 'Rewind');

  await button(page, 'Undo').click();
  await expectShown(row(page, 'added.txt').getByText('Deleted since'));
  await button(page, 'Rewind to this time').click();
  await confirm(page, 'Rewind');

  await eventually(contents).toEqual({ ...AFTER, 'same.txt': 'late\n' });
});

it('rewinds a file that has the old bytes only until a version expires', async () => {
  const { owner, ids, open, put } = await newFolder(site, { 'plan.txt': 'good\n' });
  const at = new Date().toISOString();
  await put({ 'plan.txt': 'bad\n' });
  await put({ 'plan.txt': 'good\n' }, { expiresAt: '2091-03-05T12:30:00Z' });
  const page = await open(`/history?at=${at}`);

  await button(page, 'Rewind to this time').click();
  await confirm(page, 'Rewind');
  await expectShown(page.getByText('Rewound: 1 file reverted'));
  const { items } = await owner.api.listVersions(ids['plan.txt']);
  expect(items.at(-1)).toMatchObject({ versionNumber: 4, sha256: items[0].sha256, expiresAt: null });

  await button(page, 'Rewind to this time').click();
  await expectShown(dialog(page).getByText('No file has to change'));
});

it('lets a viewer walk the folder as it was and download from it, but not rewind', async () => {
  const { open, history, newCollaborator } = await ruinedFolder();
  const page = await open(history, { user: await newCollaborator('VIEWER') });

  await page.getByRole('link', { name: 'As it was' }).click();
  await eventually(() => namesIn(page)).toEqual(['docs', 'same.txt']);
  await expectShown(page.getByText('2 files · 1 changed, 1 deleted'));
  await page.getByRole('link', { name: 'docs' }).click();

  for (const name of ['changed.txt', 'deleted.txt']) {
    const saved = await download(page, button(page, `Download ${name} as it was`));
    expect(saved).toEqual({ name, bytes: Buffer.from(BEFORE[`docs/${name}`]) });
  }
  expect(await button(page, 'Rewind to this time').count()).toBe(0);
});

it('says which file cannot be brought back', async () => {
  const { owner, ids, open, history } = await ruinedFolder();
  const fileId = ids['docs/changed.txt'];
  await owner.api.deleteVersion(fileId, (await owner.api.listVersions(fileId)).items[0].versionId);
  const page = await open(history);

  await expectShown(row(page, 'docs/changed.txt').getByText('Cannot be brought back'));
  await button(page, 'Rewind to this time').click();
  await expectShown(dialog(page).getByText('1 file that cannot be brought back, left alone'));
});

it('says that a rewind was cut short, and finishes it on a second go', async () => {
  const { open, history, contents } = await ruinedFolder();
  const page = await open(history);
  await button(page, 'Rewind to this time').click();
  await expectShown(button(page, 'Rewind'));
  const held = Promise.withResolvers();
  await page.route('**/rewind', (route) =>
    route.request().postDataJSON().dryRun ? route.continue() : held.resolve(),
  );

  await confirm(page, 'Rewind');
  await held.promise;
  await button(page, 'Stop').click();
  await expectShown(page.getByText('Rewind again to finish'));
  await page.unrouteAll();
  await button(page, 'Rewind to this time').click();
  await confirm(page, 'Rewind');

  await expectShown(page.getByText('Rewound: 1 file reverted'));
  expect(await contents()).toEqual(BEFORE);
});

it('offers the moment before each burst of changes', async () => {
  const { owner, ids, open } = await newFolder(site, BEFORE);
  await owner.api.trashFile(ids['same.txt']);
  const page = await open('/history?at=nonsense');

  await row(page, /2 files saved.*1 file deleted/)
    .getByRole('link')
    .click();

  await expectShown(page.getByText('2 added', { exact: true }));
});
