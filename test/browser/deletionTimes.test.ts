import { describe, expect, it } from 'vitest';
import { PHONE, useSite } from './support/site.ts';
import { button, choose, expectAccessible, expectShown, pick, row } from './support/steps.ts';

const site = useSite();

const END = '2091-03-05T12:30:00.000Z';

const ownEnds = async ({ api }, fileId) =>
  (await api.listVersions(fileId)).items.map(({ expiresAt }) => expiresAt);

it('a deletion time under New uploads is the whole file’s, and Never takes it off every version', async () => {
  const user = await site.newUser();
  const page = await site.open('/', { user });
  await page.getByText('New uploads:').click();
  await page.getByLabel('File is deleted').selectOption('In 7 days');
  await pick(page, 'Choose files', { 'plan.txt': 'one' });
  await expectShown(page.getByText('1 of 1 done'));
  const [{ fileId, expiresAt }] = (await user.api.listFiles()).items;

  expect((await user.api.upload(new File(['two'], 'plan.txt'), { fileId })).endsAt).toBe(expiresAt);

  await page.goto(`/#/files/${fileId}`);
  await choose(page, 'Change when the file is deleted', 'File is deleted', 'Never');
  await expectShown(page.getByText('The file is kept', { exact: true }));
  expect((await user.api.listVersions(fileId)).items.map(({ endsAt }) => endsAt)).toEqual([null, null]);
});

describe('a version’s own deletion time', () => {
  it('is named after Never, with an offer to stop it', async () => {
    const { owner, fileId, open } = await site.newFile('plan.txt', ['one', 'two'], { expiresAt: END });
    await owner.api.updateFile(fileId, { expiresAt: '2095-01-01T00:00:00Z' });
    const page = await open(owner, PHONE);

    await choose(page, 'Change when the file is deleted', 'File is deleted', 'Never');
    await expectShown(
      page.getByText('The file is kept, but version 1 is still deleted on 5 Mar 2091, 18:00'),
    );
    await expectAccessible(page);
    await button(page, 'Keep it').click();

    await expectShown(page.getByText('The file is kept, with all its versions'));
    expect(await ownEnds(owner, fileId)).toEqual([null, null]);
  });

  it('can be stopped on a version that is not the latest', async () => {
    const { owner, fileId, open } = await site.newFile('plan.txt', ['one', 'two'], { expiresAt: END });
    const page = await open();
    await expectShown(row(page, 'Version 1').getByText(/^Deleted in/));
    await expectAccessible(page);

    await choose(page, 'Set deletion of version 1', 'Version is deleted', 'Never');

    expect(await ownEnds(owner, fileId)).toEqual([null, null]);
  });

  it('is not outlasted by a new version without a word', async () => {
    const page = await (await site.newFile('plan.txt', 'one', { expiresAt: END })).open();

    await pick(page, 'New version', { 'plan.txt': 'two' });

    await expectShown(page.getByText('The file is no longer deleted on 5 Mar 2091, 18:00'));
  });
});
