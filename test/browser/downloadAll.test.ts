import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { KB, MB, noise, sha256 } from '../fixtures/bytes.ts';
import { sharedFolder } from './support/sharedFolder.ts';
import { isBucket, PHONE, useSite } from './support/site.ts';
import {
  button,
  download,
  expectAccessible,
  expectGone,
  expectShown,
  heading,
  unlock,
} from './support/steps.ts';

const site = useSite({ movableClock: true });

/** STRATA_ZIP_MB=2048 is a run at full size, and one past 4096 needs Zip64. */
const ZIP_MB = Number(process.env.STRATA_ZIP_MB ?? 16);

const run = promisify(execFile);
const unzip = async (...args) =>
  (
    await run('unzip', args, {
      encoding: 'buffer',
      maxBuffer: 16 * MB,
      env: { ...process.env, LC_ALL: 'C.UTF-8' },
    })
  ).stdout;

async function downloadAll(page) {
  const [saving] = await Promise.all([page.waitForEvent('download'), button(page, 'Download all').click()]);
  return saving;
}

/** The names in a download, which must pass `unzip -t`. */
async function namesIn(saving) {
  const zip = await saving.path();
  expect(String(await unzip('-tq', zip))).toMatch(/^No errors detected/);
  return String(await unzip('-Z1', zip))
    .trim()
    .split('\n');
}

/** Of all the browser's processes together. */
async function residentMb(browser) {
  const { processInfo } = await browser.send('SystemInfo.getProcessInfo');
  const { stdout } = await run('ps', ['-o', 'rss=', '-p', processInfo.map(({ id }) => id).join()]);
  return Math.round((stdout.match(/\d+/g).reduce((sum, kb) => sum + Number(kb), 0) * KB) / MB);
}

/** What a page's scripts hold in array buffers. */
async function bufferedBytes(tab) {
  await tab.send('HeapProfiler.collectGarbage');
  return (await tab.send('Runtime.getHeapUsage')).backingStorageSize;
}

/** Three files that are too large to be fetched early. The page's first request for the second waits for `release`. */
async function heldAtSecondFile(settings = {}) {
  const files = Object.fromEntries(['a', 'b', 'c'].map((name) => [`${name}.bin`, noise(300 * KB)]));
  const folder = await sharedFolder(site, files, settings);
  const page = await site.open(folder.url);
  if (settings.password) await unlock(page, settings.password);
  const held = Promise.withResolvers();
  await page.route((url) => isBucket(url) && url.search.includes('b.bin'), held.resolve, { times: 1 });
  const saving = await downloadAll(page);
  const route = await held.promise;
  return { files, folder, page, saving, release: () => route.continue() };
}

it('saves the whole tree in one click, and a directory from within it', async () => {
  const files = { 'empty.txt': '', 'été/履歴書 #1.txt': 'text', 'été/deep/photo.bin': noise(5 * MB) };
  const page = await site.open((await sharedFolder(site, files, { name: "Zoë's (best)" })).url, PHONE);

  const whole = await downloadAll(page);
  expect(whole.suggestedFilename()).toBe("Zoë's (best).zip");
  expect(whole.url()).toContain('/assets/');
  expect((await namesIn(whole)).sort()).toEqual(Object.keys(files).sort());
  expect(sha256(await unzip('-p', await whole.path(), '*.bin'))).toBe(sha256(files['été/deep/photo.bin']));
  await expectShown(page.getByText('Downloaded 3 files.'));
  await expectAccessible(page);

  await page.getByRole('link', { name: 'été' }).click();
  await expectShown(heading(page, 'été'));
  expect(await namesIn(await downloadAll(page))).toEqual(['deep/photo.bin', '履歴書 #1.txt']);
});

it(
  `streams ${ZIP_MB} MB in memory that does not grow with it`,
  { timeout: 60_000 + ZIP_MB * 500 },
  async () => {
    const length = Math.max(4, Math.ceil(ZIP_MB / 64));
    const content = noise(Math.ceil((ZIP_MB * MB) / length));
    const files = Object.fromEntries(Array.from({ length }, (_, n) => [`${n}.bin`, content]));
    const page = await site.open((await sharedFolder(site, files)).url);

    const browser = await page.context().browser().newBrowserCDPSession();
    const heldMb = [await residentMb(browser)];

    const tab = await page.context().newCDPSession(page);
    const buffersBefore = await bufferedBytes(tab);
    const lastFile = Promise.withResolvers();
    await page.route((url) => isBucket(url) && url.search.includes(`${length - 1}.bin`), lastFile.resolve, {
      times: 1,
    });

    const saving = await downloadAll(page);
    const keptBytes = lastFile.promise.then((route) => bufferedBytes(tab).finally(() => route.continue()));
    const saved = saving.path();
    while (!(await Promise.race([saved, sleep(500)]))) heldMb.push(await residentMb(browser));

    expect(await namesIn(saving)).toHaveLength(length);
    // Three quarters of the zip, or more, had gone through the page by then.
    expect((await keptBytes) - buffersBefore).toBeLessThan(4 * MB);
    // The processes' own growth hides a small zip.
    if (ZIP_MB < 1000) return;
    const grownMb = Math.max(...heldMb) - heldMb[0];
    console.log(`Chromium grew by at most ${grownMb} MB.`);
    expect(grownMb).toBeLessThan(500);
  },
);

it("outlasts its URLs in a locked folder, and another file's download", async () => {
  const { files, folder, page, saving, release } = await heldAtSecondFile({ password: 'ключ' });
  await expectAccessible(page);
  const single = await download(page, button(page, 'Download a.bin'));
  expect(sha256(single.bytes)).toBe(sha256(files['a.bin']));
  await folder.put('bb.bin', 'added meanwhile');
  site.stack.advanceClock(3_600_000);
  await release();

  expect(await namesIn(saving)).toEqual(['a.bin', 'b.bin', 'c.bin']);
});

it('fails the download, and names the file, when one cannot be fetched', async () => {
  const { folder, page, saving, release } = await heldAtSecondFile();
  await folder.api.deleteFile((await folder.api.listEntries(folder.id)).items[2].id);
  await site.stack.settle();
  await release();

  await expectShown(page.getByRole('alert').filter({ hasText: 'The download failed. c.bin' }));
  expect(await saving.failure()).not.toBeNull();
  await expectAccessible(page);
});

it.each([
  ['its link is closed', { visibility: 'PRIVATE' }],
  ['it gets a password', { password: 'new' }],
])('tells a guest to reload once %s', async (_, changes) => {
  const folder = await sharedFolder(site, { 'a.txt': 'a' });
  const page = await site.open(folder.url);
  await folder.api.updateFolder(folder.id, changes);

  await button(page, 'Download all').click();

  expect(await page.getByRole('alert').innerText()).toBe(
    'The download failed. This is no longer available as it was. Reload the page.',
  );
});

it.each([
  ['it is cancelled in the page', ({ page }) => button(page, 'Cancel').click()],
  ['it is cancelled in the browser', ({ saving, release }) => saving.cancel().then(release)],
  ['the page is left', ({ page }) => page.goto('/s/abc')],
])('leaves no zip when %s', async (_, stop) => {
  const held = await heldAtSecondFile();
  await stop(held);

  expect(await held.saving.failure()).not.toBeNull();
  await expectGone(held.page.getByRole('region', { name: 'Zip download' }));
});

it('makes the zip in memory where there is no worker, up to a limit that it states', async () => {
  const page = await site.open((await sharedFolder(site, { 'a.txt': 'a', 'b/c.txt': 'c' })).url);
  await page.evaluate(() => delete Navigator.prototype.serviceWorker);

  const saving = await downloadAll(page);
  expect(saving.url()).toMatch(/^blob:/);
  expect(await namesIn(saving)).toEqual(['a.txt', 'b/c.txt']);

  await page.route('**/api/folders/*/files*', async (route) => {
    const list = await (await route.fetch()).json();
    list.data[0].size = 600 * MB;
    await route.fulfill({ json: list });
  });
  await button(page, 'Download all').click();
  await expectShown(page.getByRole('alert').filter({ hasText: 'its limit is 500 MB. This one is 600 MB.' }));
});
