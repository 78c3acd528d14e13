import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { newFolder } from './support/folders.ts';
import { useSite } from './support/site.ts';
import {
  button,
  card,
  confirm,
  dialog,
  download,
  eventually,
  expectShown,
  namesIn,
  row,
} from './support/steps.ts';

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
  await expectShown(page.getByText('1 changed, 1 removed, 1 added'));
  await expectShown(row(page, 'docs/deleted.txt').getByText('Removed since'));
  await button(page, 'Compare docs/changed.txt').click();
  await eventually(() => page.locator('del, ins').allInnerTexts()).toEqual(['good', 'ruined']);
  await page.keyboard.press('Escape');

  await button(page, 'Rewind to this time').click();
  await expectShown(dialog(page).getByText('1 file restored'));
  expect(await contents()).toEqual(AFTER);
  await confirm(page, 'Rewind');
  await expectShown(page.getByText('Nothing differs'));
  expect(await contents()).toEqual(BEFORE);

  await button(page, 'Undo').click();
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
  await expectShown(page.getByText('2 files · 1 changed, 1 removed'));
  await page.getByRole('link', { name: 'docs' }).click();

  for (const name of ['changed.txt', 'deleted.txt']) {
    const saved = await download(page, button(page, `Download ${name} as it was`));
    expect(saved).toEqual({ name, bytes: Buffer.from(BEFORE[`docs/${name}`]) });
  }
  expect(await button(page, 'Rewind to this time').count()).toBe(0);
});

it('shows and undoes a swap, and keeps that undo in the timeline', async () => {
  const { owner, open, move, contents } = await newFolder(site, { a: 'A', b: 'B' });
  const at = new Date().toISOString();
  await move('a', 'spare');
  await move('b', 'a');
  await move('a', 'b');
  const page = await open(`/history?at=${at}`);

  await expectShown(row(page, 'now at b').getByText('Moved since'));
  await button(page, 'Rewind to this time').click();
  await confirm(page, 'Rewind');
  await expectShown(page.getByText('Rewound: 2 files moved back.'));
  expect(await contents()).toEqual({ a: 'A', b: 'B' });

  await page.reload();
  const rewind = row(card(page, 'Timeline'), `Rewind by ${owner.username}`);
  await expectShown(rewind.getByText('2 moved'));
  await rewind.getByRole('link').click();
  await page.getByRole('link', { name: 'What happened' }).click();
  await expectShown(page.getByText('back to its place').first());
  expect(await page.getByRole('main').innerText()).not.toContain('.rewinding');
  await rewind.getByRole('button', { name: 'Undo' }).click();
  await confirm(page, 'Rewind');
  await eventually(contents).toEqual({ a: 'B', b: 'A' });
});

describe('a time with a gap', () => {
  it('says what is missing before all else, and what was done without it', async () => {
    const { owner, ids, open, history, contents } = await ruinedFolder();
    const fileId = ids['docs/changed.txt'];
    await owner.api.deleteVersion(fileId, (await owner.api.listVersions(fileId)).items[0].versionId);
    await owner.api.deleteFile(ids['docs/deleted.txt']);
    const gaps = '1 file cannot be brought back as it was. 1 file from then has been deleted for good.';
    const page = await open(history);

    await expectShown(page.getByText(gaps));
    await expectShown(row(page, 'docs/changed.txt').getByText('Cannot be brought back'));
    await button(page, 'Rewind to this time').click();
    await expectShown(dialog(page).locator('form > :first-child').getByText(gaps));
    await confirm(page, 'Rewind anyway');

    await expectShown(page.getByText(`Rewound: 1 file moved to the trash. This time is not whole. ${gaps}`));
    expect(await contents()).toEqual({ 'docs/changed.txt': 'ruined\n', 'same.txt': 'same\n' });
  });

  it('asks again, and trashes nothing, if the gap came while the dialog was open', async () => {
    const { owner, open, history, contents } = await ruinedFolder();
    const page = await open(history);
    await button(page, 'Rewind to this time').click();
    await expectShown(button(page, 'Rewind'));
    await owner.api.emptyTrash();

    await button(page, 'Rewind').click();

    await expectShown(button(page, 'Rewind anyway'));
    expect(await contents()).toEqual(AFTER);
  });
});

describe('a rewind that is cut short', () => {
  /** Starts a rewind, and gives the request for its first batch, which has not reached the server. */
  async function startHeldRewind(page) {
    await button(page, 'Rewind to this time').click();
    await expectShown(button(page, 'Rewind'));
    const held = Promise.withResolvers();
    await page.route('**/rewind', (route) =>
      route.request().postDataJSON().dryRun ? route.continue() : held.resolve(route),
    );
    await confirm(page, 'Rewind');
    return held.promise;
  }

  it('says that it went on, where Stop came during the last batch', async () => {
    const { open, history, contents } = await ruinedFolder();
    const page = await open(history);
    const batch = await startHeldRewind(page);

    await button(page, 'Stop').click();
    await expectShown(page.getByText('Stopping…'));
    await batch.continue();

    const did = '1 file reverted, 1 file restored, 1 file moved to the trash';
    await expectShown(page.getByText(`It was too late to stop. Rewound: ${did}.`));
    expect(await contents()).toEqual(BEFORE);
  });

  it('stops after the batch under way, counts what that did, and is undone from the timeline', async () => {
    const { owner, folderId, push, putMany, paths } = await newFolder(site);
    const at = new Date().toISOString();
    await push(() => putMany(1050));
    const page = await site.open('/', { user: owner });
    const logReads = [];
    page.on('request', (request) => request.url().includes('/changes') && logReads.push(request.url()));
    await page.goto(`/#/folders/${folderId}/history?at=${at}`);
    await expectShown(row(card(page, 'Timeline'), 'on laptop').getByText('1050 added'));
    expect(logReads.length).toBeLessThanOrEqual(2);
    const batch = await startHeldRewind(page);

    await button(page, 'Stop').click();
    await batch.continue();

    const news = await page.getByText('Rewind again to finish').innerText({ timeout: 60_000 });
    const left = (await paths()).length;
    expect(left).toBeGreaterThan(0);
    expect(news).toBe(`Stopped with ${1050 - left} files moved to the trash. Rewind again to finish.`);
    await page.unrouteAll();
    await button(page, 'Dismiss').click();
    await row(card(page, 'Timeline'), 'Not finished').getByRole('button', { name: 'Undo' }).click();
    await confirm(page, 'Rewind');
    await page.getByText(`Rewound: ${1050 - left} files restored.`).waitFor({ timeout: 60_000 });
    expect(await paths()).toHaveLength(1050);
  }, 180_000);

  it('offers Undo though the answer was a failure', async () => {
    const { open, history, contents } = await ruinedFolder();
    const page = await open(history);
    const batch = await startHeldRewind(page);

    await batch.fetch();
    await batch.fulfill({ status: 403, contentType: 'text/html', body: 'Refused by a proxy' });
    await expectShown(page.getByText('Some files may have been rewound'));
    await page.unrouteAll();
    await button(page, 'Undo').click();
    await confirm(page, 'Rewind');

    await eventually(contents).toEqual(AFTER);
  });
});
