import { describe, expect, it } from 'vitest';
import { join, le32, MB, noise, sha256 } from '../fixtures/bytes.ts';
import { mp4, pdf, png, wav } from '../fixtures/documents.ts';
import { isBucket, PHONE, useSite } from './support/site.ts';
import {
  button,
  download,
  eventually,
  expectAccessible,
  expectDrawn,
  expectShown,
  heading,
  seed,
  unlock,
} from './support/steps.ts';

const site = useSite({ movableClock: true });
const IMAGE = png();

async function share(name, content, settings = {}) {
  const owner = site.admin();
  const fileId = await seed(owner, name, content, { visibility: 'PUBLIC', ...settings });
  return owner.api.getMetadata(fileId);
}

describe('a share link in a browser', () => {
  it('previews an image from the bucket, and downloads it under its own name', async () => {
    const name = `<img src=x onerror=alert(1)> 履歴書 #2.png`;
    const page = await site.open((await share(name, IMAGE)).url, PHONE);

    await expectShown(heading(page, name));
    await expectDrawn(page.getByRole('img'));
    expect(isBucket(new URL(await page.getByRole('img').getAttribute('src')))).toBe(true);
    await expectAccessible(page);
    const saved = await download(page, button(page, 'Download'));
    expect(saved.name).toMatch(/履歴書 #2\.png$/);
    expect(saved.bytes).toEqual(IMAGE);
  });

  it('previews text, sound and PDF within its policy', async () => {
    const page = await site.open((await share('notes.txt', 'grüße <b>plain</b>')).url);
    await expectShown(page.frameLocator('iframe').getByText('grüße <b>plain</b>'));

    await page.goto((await share('call.wav', wav())).url);
    await eventually(() => page.locator('audio').evaluate((audio) => audio.duration)).toBeGreaterThan(0);

    const framed = page.waitForResponse((response) => isBucket(new URL(response.url())));
    await page.goto((await share('paper.pdf', pdf())).url, { waitUntil: 'commit' });
    expect((await framed).headers()['content-type']).toBe('application/pdf');
  });

  it('shows nothing of a locked file until the password is right', async () => {
    const content = noise(5 * MB);
    const page = await site.open(
      (await share('secret-plan.bin', content, { password: 'piñata-ключ-7' })).url,
    );
    expect(await page.content()).not.toContain('secret-plan');

    await unlock(page, 'guess');
    await expectShown(page.getByRole('alert'));
    await expectAccessible(page);
    await unlock(page, 'piñata-ключ-7');

    expect(sha256((await download(page, button(page, 'Download'))).bytes)).toBe(sha256(content));
  });

  it('spends a one-time link on the download alone', async () => {
    const { url } = await share('once.png', IMAGE, { maxDownloads: 1 });
    const page = await site.open(url);
    await page.reload();
    await expectShown(page.getByText('1 download left'));
    expect(await page.locator('img').count()).toBe(0);

    expect((await download(page, button(page, 'Download'))).bytes).toEqual(IMAGE);

    await expectShown(page.getByText('No downloads left'));
    expect(await button(page, 'Download').isDisabled()).toBe(true);
    await expectAccessible(page);
    expect((await page.goto(url)).status()).toBe(410);
    await expectShown(heading(page, 'This file is not available'));
    await expectAccessible(page);
  });

  it("tells the last change and the end in the reader's time zone, or without script in UTC", async () => {
    const { url } = await share('a.bin', noise(9), { linkExpiresAt: '2131-03-05T20:00:00Z' });
    const page = await site.open(url);
    await expectShown(page.getByText(/^Changed .+ GMT\+5:30$/));
    await expectShown(page.getByText(/^The link ends .+ 6 Mar 2131, 0?1:30 GMT\+5:30$/));
    await expectShown((await site.open(url, { javaScriptEnabled: false })).getByText('2131-03-05 20:00 UTC'));
  });

  it.each([
    [{ visibility: 'PRIVATE' }, 'This link gives guests nothing.'],
    [{ password: 'pw' }, 'Guests are asked for the password.'],
    [{ maxDownloads: 1 }, 'Your own downloads are not counted.'],
  ])('tells its owner how a guest would fare with %o', async (settings, words) => {
    const page = await site.open((await share('plan.txt', 'plan', settings)).url, { user: site.admin() });

    expect(await page.locator('.member').innerText()).toBe(
      `You are signed in, and this file is open to you. ${words}`,
    );
  });

  it('runs right-to-left text from the right', async () => {
    const page = await site.open((await share('letter.txt', 'שלום עולם!\nHello')).url);
    expect(await page.locator('pre').evaluate((pre) => getComputedStyle(pre).direction)).toBe('rtl');
    await expectAccessible(page);
  });

  it('puts a note in the place of a player that cannot decode', async () => {
    const page = await site.open((await share('clip.mp4', mp4())).url);
    await expectShown(page.getByText('This browser cannot show this file.'));
    expect(await page.locator('video').count()).toBe(0);
  });
});

describe('a recording that is paused until its URL has expired', () => {
  const SOUND_BYTES = 24 * MB;
  const LATE_SECONDS = 3000;

  /** Gives the page once it has sought a part that is not loaded. `meanwhile` runs during the pause. */
  async function seekAfterPause(meanwhile) {
    const head = join('RIFF', le32(SOUND_BYTES + 36), wav().subarray(8, 40), le32(SOUND_BYTES));
    const file = await share('talk.wav', join(head, Buffer.alloc(SOUND_BYTES, 0x80)), { password: 'pw' });
    const page = await site.open(file.url);
    await unlock(page, 'pw');
    const player = page.locator('audio');
    await eventually(() => player.evaluate((audio) => audio.readyState)).toBeGreaterThan(0);
    await meanwhile?.(file);
    site.stack.advanceClock(16 * 60_000);
    await player.evaluate((audio, currentTime) => {
      Object.assign(audio, { currentTime, muted: true })
        .play()
        .catch(() => {});
    }, LATE_SECONDS);
    return { page, player, file };
  }

  it('plays on from where it is sought to, and is not counted', async () => {
    const { player, file } = await seekAfterPause();
    await eventually(() => player.evaluate((audio) => audio.currentTime)).toBeGreaterThan(LATE_SECONDS + 0.2);
    expect(await site.admin().api.getMetadata(file.id)).toMatchObject({ downloads: 0 });
  });

  it('stops if the link was closed meanwhile', async () => {
    const { page } = await seekAfterPause(({ id }) =>
      site.admin().api.updateFile(id, { visibility: 'PRIVATE' }),
    );
    await expectShown(page.getByText('This is no longer available'));
  });
});

it('leads from a share link to the page where a change can be suggested', async () => {
  const { url } = await share('draft.txt', 'words', { allowSuggestions: true });
  const page = await site.open(url, { user: await site.newUser() });

  await page.getByRole('link', { name: 'Suggest a change' }).click();

  await expectShown(button(page, 'Suggest a change'));
});

describe('an uploaded script', () => {
  const SCRIPT = '<script>alert(location.origin)</script>';

  it.each([
    ['page.html', `<!doctype html><title>Page</title>${SCRIPT}`],
    ['drawing.svg', `<svg xmlns="http://www.w3.org/2000/svg">${SCRIPT}</svg>`],
  ])('in %s is saved and never run, by any address, even for its owner', async (name, content) => {
    const { id, url } = await share(name, content);
    const [{ versionId }] = (await site.admin().api.listVersions(id)).items;
    const page = await site.open(url, { user: site.admin() });
    expect(await page.locator('iframe, img, object, embed').count()).toBe(0);

    for (const path of [id, `${id}/download`, `${id}/versions/${versionId}`]) {
      for (const query of ['', '?inline=true']) {
        const saving = page.waitForEvent('download');
        await page.evaluate((address) => location.assign(address), `/api/files/${path}${query}`);
        expect((await saving).suggestedFilename()).toBe(name);
      }
    }
    expect(page.url()).toBe(url);
  });
});
