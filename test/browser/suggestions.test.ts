import { describe, expect, it } from 'vitest';
import { PHONE, useSite } from './support/site.ts';
import {
  button,
  card,
  confirm,
  download,
  eventually,
  expectAccessible,
  expectShown,
  heading,
  pick,
  row,
} from './support/steps.ts';

const site = useSite();

const comeBack = (page) => page.evaluate(() => document.dispatchEvent(new Event('visibilitychange')));

async function withSuggester(settings) {
  const file = await site.newFile('plan.txt', 'one', settings);
  const { owner, fileId } = file;
  return {
    ...file,
    author: await file.newCollaborator('SUGGESTER'),
    edit: () => owner.api.upload(new File(['two'], 'plan.txt'), { fileId }),
    waiting: () => owner.api.listSuggestions(fileId),
  };
}

async function suggest(page) {
  await expectShown(row(card(page, 'Versions'), 'Version 2'));
  await pick(page, 'Suggest a change', { 'plan.txt': 'mine' });
}

describe('a suggestion is made on', () => {
  const ON_FIRST = [{ baseVersion: 1, outdated: true }];

  it('the version that was downloaded, after a reload too', async () => {
    const { open, author, edit, waiting } = await withSuggester();
    const page = await open(author, PHONE);
    await download(page, button(page, 'Download'));
    await edit();
    await page.reload();

    await suggest(page);
    await expectAccessible(page);
    await confirm(page, 'Send suggestion');

    await eventually(waiting).toMatchObject(ON_FIRST);
  });

  it('the version that was downloaded from the share link', async () => {
    const { author, edit, waiting, metadata } = await withSuggester({ visibility: 'PUBLIC' });
    const page = await site.open((await metadata()).url, { user: author });
    await download(page, button(page, 'Download'));
    await edit();
    await page.getByRole('link', { name: 'Suggest a change' }).click();

    await suggest(page);
    await confirm(page, 'Send suggestion');

    await eventually(waiting).toMatchObject(ON_FIRST);
  });

  it.each([
    ['the version that the page opened with', undefined, ON_FIRST],
    ['the latest, if its author says so', 'Version 2, the latest', [{ baseVersion: 2, outdated: false }]],
  ])('%s', async (_, option, expected) => {
    const { open, author, edit, waiting } = await withSuggester();
    const page = await open(author);
    await expectShown(heading(page, 'plan.txt'));
    await edit();
    await comeBack(page);

    await suggest(page);
    if (option) await page.getByLabel('Which version did you change?').selectOption(option);
    await confirm(page, 'Send suggestion');

    await eventually(waiting).toMatchObject(expected);
  });
});

describe('accepting one of another name', () => {
  async function review(name, changes) {
    const { owner, fileId, author, open, metadata } = await withSuggester();
    if (changes) await owner.api.updateFile(fileId, changes);
    await author.api.suggest(fileId, new File(['mine'], name));
    const page = await open();
    await button(page, 'Review').click();
    return { page, metadata };
  }

  it('keeps the file’s name, and says so', async () => {
    const { page, metadata } = await review('plan (1).txt');

    await expectShown(page.getByText('Left off, it is still called plan.txt.', { exact: true }));
    await confirm(page, 'Accept');

    expect(await metadata()).toMatchObject({ name: 'plan.txt', versionNumber: 2 });
  });

  it.each([undefined, { name: 'Agenda.txt' }])('renames it if asked to, after %o', async (changes) => {
    const { page } = await review('plan.md', changes);

    await expectShown(page.getByText('The extension differs'));
    await page.getByRole('switch', { name: 'Rename the file to plan.md' }).check();
    await expectAccessible(page);
    await confirm(page, 'Accept');

    await expectShown(heading(page, 'plan.md'));
  });
});
