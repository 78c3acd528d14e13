import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { sharedFolder } from './support/sharedFolder.ts';
import { PHONE, useSite } from './support/site.ts';
import { button, dialog, download, expectAccessible, expectShown } from './support/steps.ts';

const site = useSite();

/** Slow enough that a browser does not take the two for one navigation. */
async function pressTwice(page, locator) {
  await locator.hover();
  const saved = page.waitForEvent('download');
  for (const clickCount of [1, 2]) {
    await page.mouse.down({ clickCount });
    await page.mouse.up({ clickCount });
    await setTimeout(250);
  }
  await saved;
}

describe('a double click spends one download', () => {
  it('on a file’s link, which then says what is left', async () => {
    const { metadata } = await site.newFile('a.txt', 'one', { visibility: 'PUBLIC', maxDownloads: 3 });
    const page = await site.open((await metadata()).url);

    await pressTwice(page, button(page, 'Download'));

    expect(await metadata()).toMatchObject({ downloads: 1 });
    await expectShown(page.getByRole('status').getByText('Your download has started'));
    await expectShown(page.getByText('2 downloads left'));
    await expectAccessible(page);
    await download(page, button(page, 'Download again'));
    await expectShown(page.getByText('1 download left'));
  });

  it('in a folder’s list, and in its viewer', async () => {
    const { url, id, api } = await sharedFolder(site, { 'a.txt': 'a', 'b.txt': 'b' });
    const page = await site.open(url, PHONE);

    await pressTwice(page, page.getByRole('link', { name: 'Download a.txt' }));
    await expectShown(page.getByText('Downloading a.txt'));
    await expectAccessible(page);
    await page.locator('.view').last().click();
    await pressTwice(page, button(dialog(page), 'Download'));
    await expectShown(dialog(page).getByText('Downloading b.txt'));
    await expectAccessible(page);

    for (const file of (await api.listEntries(id)).items)
      expect(await api.getMetadata(file.id)).toMatchObject({ downloads: 1 });
  });

  it.each([
    [3, '2 downloads left'],
    [1, '0 downloads left'],
  ])('on the page of a stranger who is signed in, with %i allowed', async (maxDownloads, left) => {
    const { open, metadata } = await site.newFile('a.txt', 'one', { visibility: 'PUBLIC', maxDownloads });
    const page = await open(await site.newUser());

    await pressTwice(page, button(page, 'Download'));

    expect(await metadata()).toMatchObject({ downloads: 1 });
    await expectShown(button(page, 'Started'));
    await expectShown(page.getByText(left));
    await expectAccessible(page);
  });
});
