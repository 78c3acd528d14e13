import { describe, expect, it } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../lib/contract/limits.ts';
import { newFolder } from './support/folders.ts';
import { useSite } from './support/site.ts';
import { button, card, confirm, dialog, eventually, expectShown, namesIn, row } from './support/steps.ts';

const site = useSite({ movableClock: true });

const pause = () => site.stack.advanceClock(5 * MINUTE_MS);
const now = () => new Date(site.stack.now()).toISOString();
const entry = (page, text) => row(card(page, 'Timeline'), text);
const openEntry = (page, text) => entry(page, text).getByRole('link').click();
const factsOf = (page) =>
  card(page, 'Timeline')
    .locator('.facts')
    .evaluateAll((lines) =>
      lines.map((line) => [...line.children].map((fact) => fact.textContent).join(' | ')),
    );
const changesIn = (page) => namesIn(page.getByRole('list', { name: 'the changes' }));

async function name(page, opener, text) {
  await button(page, opener).click();
  await dialog(page).getByLabel('Name').fill(text);
  await button(dialog(page), 'Save').click();
}

it('groups the log by push and by burst of work, and says who did what', async () => {
  const { owner, ids, open, put, push, move, newCollaborator } = await newFolder(site, { a: '1', b: '2' });
  const editor = await newCollaborator('EDITOR');
  await push(() => put({ a: '3', c: '4' }));
  await move('c', 'd');
  pause();
  await editor.api.trashFile(ids.b);
  const page = await open('/history?at=nonsense');

  await eventually(() => factsOf(page)).toEqual([
    `${editor.username} | 1 trashed`,
    `${owner.username} | 1 moved`,
    `Push by ${owner.username} on laptop | 1 added, 1 changed`,
    `${owner.username} | 2 added`,
  ]);
  await expectShown(row(card(page, 'Latest changes'), `Moved by ${owner.username}`).getByText('from c'));
  await openEntry(page, 'Push');
  await eventually(() => changesIn(page)).toEqual(['c', 'a']);
  await page.getByRole('link', { name: 'What differs now' }).click();
  await expectShown(page.getByText('1 moved, 1 removed'));

  await openEntry(page, '1 trashed');
  await page.getByRole('link', { name: 'What happened' }).click();
  await button(page, 'See the folder before this change to b').click();
  await expectShown(page.getByText('1 removed', { exact: true }));
});

it('has each entry once across its pages', async () => {
  const { open, put, push } = await newFolder(site);
  const added = (count) =>
    Object.fromEntries(Array.from({ length: count }, () => [crypto.randomUUID(), 'x']));
  const counts = Array.from({ length: 20 }, (_, index) => (index % 3) + 1);
  for (const [index, count] of counts.entries())
    await (index % 2 === 0 ? put(added(count)) : push(() => put(added(count))));
  const page = await open('/history');
  const shown = async () => (await factsOf(page)).map((facts) => Number(/(\d+) added/.exec(facts)[1]));

  await eventually(shown).toEqual(counts.slice(10).reverse());
  await button(card(page, 'Timeline'), 'Next page').click();

  await eventually(shown).toEqual(counts.slice(0, 10).reverse());
  expect(await button(card(page, 'Timeline'), 'Next page').getAttribute('aria-disabled')).toBe('true');
});

it('shows a very long burst as one entry, and what came before it', async () => {
  const { owner, folderId, open, put, putMany } = await newFolder(site, { first: '1' });
  await owner.api.createSnapshot(folderId, { name: 'Start' });
  await putMany(520);
  pause();
  await put({ first: '2' });
  const page = await open('/history');

  await eventually(() => factsOf(page)).toEqual([
    `${owner.username} | 1 changed`,
    `${owner.username} | 500 changes or more`,
    expect.stringContaining(`Snapshot by ${owner.username}`),
    `${owner.username} | 1 added`,
  ]);
}, 120_000);

it('opens a time within a push as the folder before it, unless asked otherwise', async () => {
  const { open, put, push } = await newFolder(site, { a: '1' });
  let at;
  await push(async () => {
    await put({ b: '2' });
    at = now();
    await put({ c: '3' });
  });
  const page = await open(`/history?at=${at}&in=`);

  await expectShown(page.getByText('lies within a push. This is the folder just before that.'));
  await eventually(() => namesIn(page)).toEqual(['a']);
  await page.getByRole('link', { name: 'Show that time anyway' }).click();

  await expectShown(page.getByText('it may hold only a part of that'));
  await expectShown(page.getByText('1 added', { exact: true }).last());
});

it('shows a push that never finished, and the work after it', async () => {
  const { owner, folderId, open, put } = await newFolder(site, { a: '1' });
  await owner.api.createSnapshot(folderId, { begin: true, machine: 'laptop' });
  site.stack.advanceClock(2 * DAY_MS);
  await put({ b: '2', c: '3' });
  const page = await open('/history?in=');

  await expectShown(entry(page, 'Push').getByText('Interrupted'));
  await openEntry(page, '2 added');
  await page.getByRole('link', { name: 'As it was' }).click();

  await expectShown(page.getByText('after the start of a push that has not finished'));
  await eventually(() => namesIn(page)).toEqual(['a', 'b', 'c']);
});

describe('names', () => {
  it('are given by an editor to a push and to an earlier burst, and changed only by the owner', async () => {
    const { owner, folderId, open, put, push, newCollaborator } = await newFolder(site, { a: '1', b: '2' });
    const pushed = await push(() => put({ c: '3' }));
    const named = async () =>
      (await owner.api.listSnapshots(folderId)).items.filter((snapshot) => snapshot.name !== null);
    const editing = await open('/history', { user: await newCollaborator('EDITOR') });

    await openEntry(editing, 'Push');
    await name(editing, 'Name this time', '<b>Final</b>');
    await expectShown(entry(editing, '<b>Final</b>'));
    await eventually(() => editing.getByRole('button', { name: /name this time/i }).count()).toBe(0);
    await openEntry(editing, '2 added');
    await name(editing, 'Name this time', '<b>Final</b>');
    await expectShown(dialog(editing).getByText('another snapshot named'));
    await dialog(editing).getByLabel('Name').fill('Draft');
    await confirm(editing, 'Save');
    await expectShown(entry(editing, 'Draft').getByText('2 added'));
    const [final, draft] = await named();
    expect(final.id).toBe(pushed.id);
    expect((await owner.api.listEntries(folderId, { at: draft.at })).items).toMatchObject([
      { path: 'a' },
      { path: 'b' },
    ]);

    const page = await open('/history');
    await openEntry(page, 'Draft');
    await name(page, 'Rename this time', 'First draft');
    await expectShown(entry(page, 'First draft'));
    await button(page, 'Rename this time').click();
    await button(page, 'Remove name').click();
    await expectShown(dialog(page).getByText('can be thinned out'));
    await confirm(page, 'Remove name');
    expect(await named()).toMatchObject([{ id: pushed.id }]);
  });

  it('are not replaced from a screen that is old', async () => {
    const { owner, folderId, open, put, push } = await newFolder(site);
    const { id, at } = await push(() => put({ a: '1' }));
    const page = await open(`/history?at=${at}`);
    await expectShown(button(page, 'Name this time'));
    await owner.api.updateSnapshot(folderId, id, { name: 'Theirs' });

    await name(page, 'Name this time', 'Mine');

    await expectShown(dialog(page).getByText('has just been named Theirs'));
    expect((await owner.api.listSnapshots(folderId)).items).toMatchObject([{ name: 'Theirs' }]);
  });
});

describe('a folder', () => {
  it('shows its sizes and its last push, also to a viewer', async () => {
    const { owner, ids, open, put, push, newCollaborator } = await newFolder(site, {
      a: '1',
      b: '22',
      c: '4444',
    });
    await owner.api.trashFile(ids.c);
    await push(() => put({ a: '333' }));
    const page = await open('', { user: await newCollaborator('VIEWER') });

    await eventually(() => card(page, 'Space and history').locator('dd').allInnerTexts()).toEqual([
      '2 files · 5 B',
      '1 B of older versions',
      '4 B',
      `just now, by ${owner.username} on laptop`,
    ]);
    await expectShown(page.getByText('Keeps every version'));
    expect(await page.getByRole('button', { name: 'what to keep' }).count()).toBe(0);
  });

  it('shows what keep would delete before it is set, and then offers only the kept times', async () => {
    const { owner, folderId, open, put, push } = await newFolder(site);
    site.stack.advanceClock(DAY_MS - (site.stack.now() % DAY_MS) + MINUTE_MS);
    const early = await push(() => put({ a: 'one' }));
    await push(() => put({ a: 'two' }));
    site.stack.advanceClock(DAY_MS);
    const thinned = await push(() => put({ a: 'three' }));
    await push(() => put({ a: 'four' }));
    site.stack.advanceClock(3 * DAY_MS);
    const keep = async () => (await owner.api.getFolder(folderId)).keep;
    const page = await open();

    await button(page, 'Set what to keep').click();
    await page.getByLabel('Every moment').fill('1');
    await page.getByLabel('Ends of weeks').fill('');
    await button(page, 'See what would go').click();
    await expectShown(dialog(page).getByText('2 older versions (8 B) will be deleted for good'));
    expect(await keep()).toBeNull();
    await confirm(page, 'Thin out');
    expect(await keep()).toMatchObject({ days: 1, daily: 30, monthly: 12 });
    await expectShown(
      page.getByText(
        'Keeps every moment of the last day, the ends of the last 30 days, the ends of the last 12 months, and every named time',
      ),
    );

    await site.stack.runSchedule();
    await page.goto(`/#/folders/${folderId}/history?at=${thinned.at}`);
    await expectShown(page.getByText('has been thinned out. This is the last kept time before it.'));
    await expectShown(page.getByText('Version 2, 3 B'));
    await expectShown(entry(page, 'Kept when the history was thinned').first());
    await page.goto(`/#/folders/${folderId}/history?at=${early.at}`);
    await expectShown(page.getByText(/has been thinned out/));

    await page.goto(`/#/folders/${folderId}`);
    await button(page, 'Change what to keep').click();
    await dialog(page).getByLabel('Keep').selectOption('Every version');
    await confirm(page, 'Save');
    expect(await keep()).toBeNull();
  });

  it('says why it cannot keep, and warns of a name, where retention is enforced', async () => {
    await site.stack.restart({ settings: { retention: { enforce: true } } });
    const { open } = await newFolder(site, { a: '1' });
    const page = await open();

    await button(page, 'Set what to keep').click();
    await button(page, 'See what would go').click();
    await expectShown(dialog(page).getByText('This server enforces retention'));
    await page.keyboard.press('Escape');
    await page.getByRole('link', { name: 'History' }).click();
    await openEntry(page, '1 added');
    await name(page, 'Name this time', 'Final');

    await expectShown(page.getByText(/^Named it Final\. .*expire/));
  });
});
