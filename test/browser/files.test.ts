import { describe, expect, it } from 'vitest';
import { html, pdf, png, svg, wav } from '../fixtures/documents.ts';
import { useSite } from './support/site.ts';
import {
  button,
  card,
  confirm,
  dialog,
  download,
  eventually,
  expectDrawn,
  expectGone,
  expectShown,
  hand,
  heading,
  pick,
  row,
  seed,
  storedBytes,
} from './support/steps.ts';

const site = useSite();

async function openFile(name, contents) {
  const { owner, fileId, open } = await site.newFile(name, contents);
  const page = await open();
  return { user: owner, fileId, page, versions: card(page, 'Versions') };
}

describe('the list', () => {
  it('pages and searches, and keeps the search in the address', async () => {
    const user = await site.newUser();
    await seed(user, 'Résumé 履歴書.txt', 'oldest');
    for (let index = 0; index < 51; index++) await seed(user, `note-${index}.txt`, 'same');
    const page = await site.open('/', { user });
    const rows = card(page, 'Your files').getByRole('listitem');

    await eventually(() => rows.count()).toBe(50);
    await button(page, 'Next page').click();
    await eventually(() => rows.count()).toBe(2);
    await page.getByRole('link', { name: 'note-0.txt' }).click();
    await expectShown(heading(page, 'note-0.txt'));
    await page.goBack();
    await expectShown(page.getByText('Page 2'));
    await button(page, 'Previous page').click();
    await eventually(() => rows.count()).toBe(50);

    await page.getByRole('searchbox').fill('履歴');
    await eventually(() => rows.count()).toBe(1);
    await page.getByRole('link', { name: 'Résumé 履歴書.txt' }).click();
    await expectShown(heading(page, 'Résumé 履歴書.txt'));
    await page.goBack();
    expect(await page.getByRole('searchbox').inputValue()).toBe('履歴');

    await page.getByRole('searchbox').fill('50% & more');
    await expectShown(page.getByText('No file has 50% & more in its name or path.'));
  });

  it('counts down to an expiry, and then drops the file', async () => {
    const user = await site.newUser();
    const fileId = await seed(user, 'brief.txt', 'soon gone', { expires: 1 });
    const page = await site.open('/', { user });
    await page.clock.install();
    await page.reload();

    await expectShown(page.getByText(/^Deleted in (59|60) min$/));
    await page.clock.fastForward('30:00');
    await expectShown(page.getByText(/^Deleted in (29|30) min$/));
    await user.api.deleteFile(fileId);
    await page.clock.fastForward('31:00');
    await expectShown(page.getByText('No files yet'));
  });

  it('shows a placeholder while it loads, and a failure with a way out', async () => {
    const page = await site.open('/#/account', { user: await site.newUser() });
    const held = Promise.withResolvers();
    // Every try fails, since the client makes several.
    await page.route(
      (url) => url.pathname === '/api/files',
      (route) =>
        held.promise.then(() => route.fulfill({ status: 500, json: { message: 'Internal Server Error' } })),
    );

    await page.getByRole('link', { name: 'Files' }).click();
    await expectShown(card(page, 'Your files').getByRole('progressbar', { name: 'Loading' }));
    held.resolve();
    await expectShown(page.getByRole('alert').getByText('Could not load your files'));

    await page.unrouteAll();
    await button(page, 'Try again').click();
    await expectShown(page.getByText('No files yet'));
  });
});

describe('the timeline', () => {
  it('adds, downloads, reverts and deletes versions', async () => {
    const { user, fileId, page, versions } = await openFile('plan #2.txt', 'first');

    await pick(page, 'New version', { 'plan #2.txt': 'second' });
    await expectShown(row(versions, 'Version 2').getByText('Latest'));
    await expectShown(card(page, 'Preview').getByText('second'));
    expect(await download(page, button(page, 'Download version 1'))).toEqual({
      name: 'plan #2.txt',
      bytes: Buffer.from('first'),
    });

    await button(page, 'Revert to version 1').click();
    await confirm(page, 'Revert');
    await expectShown(row(versions, 'Version 3').getByText('Latest'));
    expect(String(await storedBytes(user, fileId))).toBe('first');

    await button(page, 'Delete version 2').click();
    await confirm(page, 'Delete version');
    await expectGone(row(versions, 'Version 2'));
    expect((await user.api.listVersions(fileId)).items.map((version) => version.versionNumber)).toEqual([
      1, 3,
    ]);
  });

  it('asks before a dropped file becomes a version', async () => {
    const { page, versions } = await openFile('plan.txt', 'first');
    await expectShown(row(versions, 'Version 1'));

    await hand(page, 'drop', { 'plan.txt': 'second' });
    await confirm(page, 'Add version');

    await expectShown(row(versions, 'Version 2'));
  });

  it('shows the changed lines between any two text versions', async () => {
    const { page } = await openFile('list.txt', ['a\nb\nc\n', 'a\nB\nc\n', 'a\r\nB\r\nc\r\nd\r\n']);
    const changes = async () => [
      await page.locator('del').allInnerTexts(),
      await page.locator('ins').allInnerTexts(),
    ];

    await button(page, 'Compare version 3').click();
    await eventually(changes).toEqual([[], ['d']]);
    await dialog(page).getByLabel('From').selectOption({ index: 2 });
    await eventually(changes).toEqual([['b'], ['B', 'd']]);
  });

  it("sets a version's expiry in the reader's time zone, refuses a past one, and clears it", async () => {
    const { user, fileId, page } = await openFile('plan.txt', 'first');
    const expiry = async () => (await user.api.listVersions(fileId)).items[0].expiresAt;

    await button(page, 'Set deletion of version 1').click();
    await dialog(page).getByLabel('Version is deleted').selectOption('On a date…');
    await page.getByLabel('Date and time').fill('2020-03-05T18:00');
    await button(page, 'Save').click();
    expect(await dialog(page).getByRole('alert').innerText()).toMatch(/past/);
    await page.getByLabel('Date and time').fill('2091-03-05T18:00');
    await confirm(page, 'Save');
    expect(await expiry()).toBe('2091-03-05T12:30:00.000Z');

    await expectShown(card(page, 'Versions').getByText(/^Deleted in \d+ years$/));
    await button(page, 'Set deletion of version 1').click();
    expect(await page.getByLabel('Date and time').inputValue()).toBe('2091-03-05T18:00');
    await dialog(page).getByLabel('Version is deleted').selectOption('Never');
    await confirm(page, 'Save');
    expect(await expiry()).toBeNull();
  });

  it('does not give a deletion to a version that came while it was being chosen', async () => {
    const { user, fileId, page } = await openFile('plan.txt', 'first');
    await button(page, 'Set deletion of version 1').click();
    await dialog(page).getByLabel('Version is deleted').selectOption('In 1 hour');
    await user.api.upload(new File(['second'], 'plan.txt'), { fileId });

    await confirm(page, 'Save');

    expect((await user.api.listVersions(fileId)).items.map(({ expiresAt }) => expiresAt)).toEqual([
      expect.any(String),
      null,
    ]);
  });
});

describe('a file', () => {
  it('is previewed from the bucket when it is an image, a sound or a PDF', async () => {
    const { user, page } = await openFile('photo.png', png());
    await expectDrawn(card(page, 'Preview').getByRole('img'));

    await page.goto(`/#/files/${await seed(user, 'call.wav', wav())}`);
    await eventually(() => page.locator('audio').evaluate((audio) => audio.duration)).toBeGreaterThan(0);

    const framed = page.waitForResponse((response) => response.frame() !== page.mainFrame());
    await page.goto(`/#/files/${await seed(user, 'paper.pdf', pdf())}`);
    expect((await framed).headers()['content-type']).toBe('application/pdf');
  });

  it('is renamed, unless the new name is refused', async () => {
    const { page } = await openFile('draft.txt', 'words');

    await button(page, 'Rename file').click();
    await dialog(page).getByLabel('Name').fill('draft.exe');
    await button(page, 'Rename').click();
    await expectShown(dialog(page).getByRole('alert'));
    await dialog(page).getByLabel('Name').fill('final.txt');
    await confirm(page, 'Rename');

    await expectShown(heading(page, 'final.txt'));
  });

  it('goes to the trash at once', async () => {
    const { user, fileId, page } = await openFile('draft.txt', 'words');

    await button(page, 'Move to the trash').click();
    await expectShown(page.getByText('No files yet'));
    expect((await user.api.listTrash()).items).toMatchObject([{ id: fileId }]);
    await page.goto(`/#/files/${fileId}`);
    await expectShown(heading(page, 'No such file'));
  });
});

describe("users' text", () => {
  it('stays text in names', async () => {
    const name = `<img src=x onerror=alert(1)> "it's" &amp; $&.txt`;
    const { user, page } = await openFile(name, 'words');
    await seed(user, 'photo\u202egpj.html', 'words');

    await expectShown(heading(page, name));
    await eventually(() => page.title()).toBe(`${name} · Strata`);
    await button(page, 'Move to the trash').click();
    await expectShown(page.getByText(`Moved ${name} to the trash`));
    await button(page, 'Undo').click();
    await expectShown(row(page, name));
    await expectShown(row(page, 'photo\ufffdgpj.html'));
    expect(await page.locator('img').count()).toBe(0);
  });

  it.each([
    ['page.html', html()],
    ['drawing.svg', svg()],
  ])('shows %s as its source', async (name, content) => {
    const { page } = await openFile(name, content);

    expect(await card(page, 'Preview').locator('pre').innerText()).toBe(String(content));
  });
});
