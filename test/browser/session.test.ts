import { describe, expect, it } from 'vitest';
import { GB, MB } from '../fixtures/bytes.ts';
import { useSite } from './support/site.ts';
import {
  shownToken,
  button,
  card,
  confirm,
  dialog,
  download,
  eventually,
  expectGone,
  expectShown,
  heading,
  row,
  seed,
} from './support/steps.ts';

const site = useSite();

describe('serving', () => {
  it('sends a policy that allows no inline code and no other site', async () => {
    const response = await fetch(site.stack.url);
    const policy = response.headers.get('content-security-policy');

    expect(policy).toContain("default-src 'none'");
    expect(policy).toContain("frame-ancestors 'none'");
    expect(policy).not.toMatch(/'unsafe-|\*|data:|blob:/);
    expect(response.headers.get('cache-control')).toBe('no-store');
  });

  it('has the browser refuse to turn a string into markup', async () => {
    const page = await site.open('/');

    await expect(page.evaluate(() => (document.body.innerHTML = '<b>text</b>'))).rejects.toThrow(
      'TrustedHTML',
    );

    await eventually(() => site.faults).toEqual([expect.stringContaining('require-trusted-types-for')]);
    site.faults.length = 0;
  });

  it('serves hashed assets for good, compressed only where the client takes it', async () => {
    const paths = (await (await fetch(site.stack.url)).text()).match(/\/assets\/[^"]+/g);
    expect(paths).toHaveLength(3);

    for (const path of paths) {
      const get = (encoding) => fetch(site.stack.url + path, { headers: { 'accept-encoding': encoding } });
      const packed = await get('br, gzip');
      const plain = await get('gzip;q=0, identity');
      expect(path).toMatch(/-\w{8}\.(js|css|svg)$/);
      expect(packed.headers.get('cache-control')).toContain('immutable');
      expect([packed, plain].map(({ headers }) => headers.get('content-encoding'))).toEqual(['gzip', null]);
      expect(await packed.text()).toBe(await plain.text());
    }
    expect((await fetch(`${site.stack.url}/assets/constructor`)).status).toBe(404);
  });
});

describe('signing in', () => {
  it('takes a sign-in link, and leaves its token in no place that a script or Back can reach', async () => {
    const { token } = await site.newUser();
    const page = await site.open(`/#token=${encodeURIComponent(token)}`);
    await expectShown(heading(page, 'Files'));

    const traces = await page.evaluate(() =>
      JSON.stringify([
        navigation.entries().map(({ url }) => url),
        document.cookie,
        localStorage,
        sessionStorage,
      ]),
    );
    expect(page.url()).toBe(`${site.stack.url}/`);
    expect(traces).not.toContain(token);
    await page.reload();
    await expectShown(heading(page, 'Files'));
  });

  it('refuses a wrong token in words, then goes on to the page that was asked for', async () => {
    const { token } = await site.newUser();
    const page = await site.open('/#/shared');

    await page.getByLabel('Token').fill('not-a-token');
    await page.keyboard.press('Enter');
    await expectShown(page.getByRole('alert').getByText('That token was not accepted'));

    await page.getByLabel('Token').fill(`${site.stack.url}/#token=${token} `);
    await page.keyboard.press('Enter');
    await expectShown(page.getByText('No single files are shared with you'));
  });

  it('signs out for good', async () => {
    const page = await site.open('/', { user: await site.newUser() });

    await button(page, 'Sign out').click();
    await expectShown(heading(page, 'Sign in'));
    await page.reload();
    await expectShown(heading(page, 'Sign in'));
  });

  it("shows the next user no message of the last one's", async () => {
    const { open } = await site.newFile('plan.txt', 'words');
    const page = await open();
    const json = { success: false, code: 'FORBIDDEN', error: 'Refused for plan.txt.' };
    await page.route(/\/download\?/, (route) => route.fulfill({ status: 403, json }));
    await button(page, 'Download').click();
    await expectShown(page.getByRole('status').getByText(json.error));

    await button(page, 'Sign out').click();
    await page.getByLabel('Token').fill((await site.newUser()).token);
    await page.keyboard.press('Enter');

    await expectShown(heading(page, 'No such file'));
    expect(await page.getByRole('status').getByText(json.error).count()).toBe(0);
  });

  it('asks for a token again once the session has been revoked', async () => {
    const user = await site.newUser();
    const page = await site.open('/', { user });
    await expectShown(page.getByText('No files yet'));

    await site.admin().api.updateUser(user.username, { disabled: true });
    await page.getByRole('link', { name: 'Account' }).click();

    await expectShown(page.getByText('Your session has ended'));
  });
});

describe('the account', () => {
  it('shows how much of the quota is used', async () => {
    const user = await site.newUser({ quota: 4096 });
    await seed(user, 'notes.txt', 'x'.repeat(1024));
    const page = await site.open('/#/account', { user });

    await expectShown(page.getByText('1 KB of 4 KB used'));
    expect(await page.getByRole('progressbar', { name: 'Quota used' }).getAttribute('value')).toBe('0.25');
  });

  it('makes a token that works until it is revoked', async () => {
    const user = await site.newUser();
    const page = await site.open('/#/account', { user });

    await button(page, 'New token').click();
    await page.getByLabel('Name').fill('laptop');
    await button(page, 'Create').click();
    const { api } = site.account(user.username, await shownToken(page));
    await confirm(page, 'Done');
    expect(await api.me()).toMatchObject({ username: user.username });

    await button(page, 'Revoke laptop').click();
    await confirm(page, 'Revoke');
    await expectGone(row(card(page, 'Tokens'), 'laptop'));
    await expect(api.me()).rejects.toMatchObject({ status: 401 });
  });

  it('gives a ShareX config whose request uploads a file and finds its link', async () => {
    const page = await site.open('/#/account', { user: await site.newUser() });

    const saved = await download(page, button(page, 'Download ShareX config'));
    const config = JSON.parse(saved.bytes);
    const body = new FormData();
    body.set(config.FileFormName, new File(['captured'], 'capture.txt'));
    const answer = await fetch(config.RequestURL, {
      method: config.RequestMethod,
      headers: config.Headers,
      body,
    });
    const keys = /^\{json:(.+)\}$/.exec(config.URL)[1].split('.');
    const link = keys.reduce((value, key) => value[key], await answer.json());

    expect(saved.name).toBe('strata.sxcu');
    expect(await (await fetch(link)).text()).toBe('captured');
  });
});

describe('user management', () => {
  it('adds a user who can sign in, changes their plan, and disables them', async () => {
    const page = await site.open('/#/users', { user: site.admin() });

    await button(page, 'Add a user').click();
    await page.getByLabel('Username').fill('admin');
    await page.getByLabel('Quota (GB)').fill('2');
    await button(page, 'Add user').click();
    await expectShown(dialog(page).getByRole('alert'));
    await page.getByLabel('Username').fill('design-team');
    await button(page, 'Add user').click();
    const link = await page.getByRole('textbox', { name: 'Sign-in link' }).inputValue();
    const { api } = site.account('design-team', await shownToken(page));
    await confirm(page, 'Done');
    await expectShown((await site.open(link)).getByText('0 B of 2 GB used'));

    await button(page, 'Edit design-team').click();
    await page.getByLabel('Largest file (MB)').fill('50');
    await confirm(page, 'Save');
    expect((await api.me()).plan).toEqual({ maxFileSize: 50 * MB, quota: 2 * GB });

    await button(page, 'Disable design-team').click();
    await confirm(page, 'Disable');
    await expect(api.me()).rejects.toMatchObject({ status: 401 });
    await button(page, 'Enable design-team').click();
    await eventually(() => api.me()).toMatchObject({ disabled: false });
  });

  it("resets a user's tokens", async () => {
    const { username, api } = await site.newUser();
    const page = await site.open('/#/users', { user: site.admin() });

    await button(page, `Reset tokens of ${username}`).click();
    await button(page, 'Reset tokens').click();
    const token = await shownToken(page);

    await expect(api.me()).rejects.toMatchObject({ status: 401 });
    expect(await site.account(username, token).api.me()).toMatchObject({ username });
  });

  it('is out of sight for other users', async () => {
    const page = await site.open('/#/users', { user: await site.newUser() });

    await expectShown(heading(page, 'No such page'));
    expect(await page.getByRole('link', { name: 'Users' }).count()).toBe(0);
  });
});
