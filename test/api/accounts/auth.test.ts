import { beforeEach, describe, expect, it } from 'vitest';
import { DAY, useApi } from '../support/api.ts';
import { body, refusal, statusOf } from '../support/http.ts';
import { form, share } from '../support/uploads.ts';

const api = useApi({ movableClock: true });
let user;

beforeEach(async () => {
  user = await api.newUser();
});

const basic = (text) => `Basic ${Buffer.from(text).toString('base64')}`;
const nameOf = async (caller) => (await body(caller.get('/api/me'))).username;
const newToken = (name) => body(user.post('/api/tokens', { name }), 201);

async function signIn(token) {
  const reply = await api.anonymous.post('/api/session', { token });
  await body(reply);
  const setCookie = reply.headers['set-cookie'];
  return { ...api.anonymous.with({ cookie: `theme=dark; ${setCookie.split(';')[0]}` }), setCookie };
}

describe('the Authorization header', () => {
  it('takes Bearer in any case, and Basic with the token as password', async () => {
    const { token } = user;
    for (const authorization of [
      `bearer ${token}`,
      `BEARER  ${token}`,
      basic(`:${token}`),
      basic(`any:${token}`),
    ]) {
      expect(await nameOf(api.anonymous.with({ authorization }))).toBe(user.username);
    }
  });

  it('refuses anything else', async () => {
    const { token } = user;
    for (const authorization of [
      'Bearer',
      `Bearer ${token}x`,
      `Digest ${token}`,
      'Basic !!!',
      basic('a:b'),
    ]) {
      const reply = await api.anonymous.get('/api/me', { authorization });
      await refusal(reply, 401, 'UNAUTHENTICATED');
      expect(reply.text).not.toContain(token);
    }
  });
});

describe('tokens', () => {
  it('are named, shown once and stored hashed', async () => {
    const { token, ...listed } = await newToken('Laptop ü');
    expect(listed.name).toBe('Laptop ü');
    expect(await nameOf(api.withToken(token))).toBe(user.username);
    expect(await body(user.get('/api/tokens'))).toContainEqual(listed);
    const session = (await signIn(token)).setCookie.split(/[=;]/)[1];
    const table = JSON.stringify(await api.stack.scanTable());
    for (const secret of [token, session, api.stack.adminToken]) expect(table).not.toContain(secret);
  });

  it('stop working when revoked, as do their cookies and no others', async () => {
    const { id, token } = await newToken('old');
    const doomed = await signIn(token);
    const other = await signIn(user.token);
    await body(user.delete(`/api/tokens/${id}`));
    for (const caller of [doomed, api.withToken(token)]) await refusal(caller.get('/api/me'), 401);
    expect(await nameOf(other)).toBe(user.username);
    await refusal(user.delete(`/api/tokens/${id}`), 404);
  });

  it("are not another user's to revoke", async () => {
    const { id, token } = await newToken();
    await refusal(api.admin.delete(`/api/tokens/${id}`), 404);
    expect(await nameOf(api.withToken(token))).toBe(user.username);
  });
});

describe('a session', () => {
  it('is an HttpOnly, SameSite cookie that does not hold the token', async () => {
    const browser = await signIn(user.token);
    expect(browser.setCookie).toMatch(/^strata_session=(?=.*; HttpOnly)(?=.*; SameSite=(Lax|Strict))/i);
    expect(browser.setCookie).not.toContain(user.token);
    expect(await nameOf(browser)).toBe(user.username);
    await refusal(api.anonymous.post('/api/session', { token: 'wrong' }), 401);
  });

  it('writes only from its own origin', async () => {
    const browser = await signIn(user.token);
    const write = (headers) => browser.post('/api/files', form(), headers);
    for (const headers of [{ origin: api.stack.url }, { 'sec-fetch-site': 'same-origin' }])
      await body(write(headers));
    const elsewhere = ['https://example.com', `${api.stack.url}.example.com`, 'null'].map((origin) => ({
      origin,
    }));
    for (const headers of [...elsewhere, { 'sec-fetch-site': 'same-site' }]) {
      await refusal(write(headers), 403, 'CROSS_ORIGIN');
    }
    await body(user.post('/api/files', form(), elsewhere[0]));
  });

  it('cannot be started by another site', async () => {
    const signInFrom = api.anonymous.post(
      '/api/session',
      { token: user.token },
      { origin: 'https://example.com' },
    );
    await refusal(signInFrom, 403, 'CROSS_ORIGIN');
  });

  it('ends on the server too, and ending it again is harmless', async () => {
    const browser = (await signIn(user.token)).with({ origin: api.stack.url });
    expect((await browser.delete('/api/session')).headers['set-cookie']).toMatch(
      /^strata_session=;.*Max-Age=0/i,
    );
    await refusal(browser.get('/api/me'), 401);
    expect(await statusOf(browser.delete('/api/session'))).toBe(200);
    expect(await nameOf(user)).toBe(user.username);
  });

  it('lasts 30 days, and a stale cookie counts as none', async () => {
    const browser = await signIn(user.token);
    const file = await share(user);
    api.stack.advanceClock(29 * DAY);
    expect(await nameOf(browser)).toBe(user.username);
    api.stack.advanceClock(2 * DAY);
    for (const stale of [browser, api.anonymous.with({ cookie: 'strata_session=%zz.junk' })]) {
      await refusal(stale.get('/api/me'), 401);
      await body(stale.post(file.downloadUrl));
    }
  });

  it('gives way to the Authorization header', async () => {
    const browser = await signIn(user.token);
    expect(await nameOf(browser.with({ authorization: `Bearer ${api.stack.adminToken}` }))).toBe('admin');
    await refusal(browser.get('/api/me', { authorization: 'Bearer wrong' }), 401);
  });
});
