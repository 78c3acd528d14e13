import { expect, it } from 'vitest';
import { GB, MB } from '../../fixtures/bytes.ts';
import { useApi } from '../support/api.ts';
import { atOnce, body, inTurn, pages, refusal, tally } from '../support/http.ts';
import { upload } from '../support/uploads.ts';

const api = useApi();
const create = (json) => api.admin.post('/api/admin/users', json);
const change = ({ username }, json) => api.admin.patch(`/api/admin/users/${username}`, json);

it('gives the first admin 10 GB a file and no quota', async () => {
  const plan = { maxFileSize: 10 * GB, quota: null };
  expect(await body(api.admin.get('/api/me'))).toMatchObject({ username: 'admin', admin: true, plan });
});

it('makes a user with the default plan, whose token works at once', async () => {
  const { token } = await body(create({ username: 'Sam.Lee@example.com' }), 201);
  expect(await body(api.withToken(token).get('/api/me'))).toMatchObject({
    username: 'Sam.Lee@example.com',
    admin: false,
    plan: { maxFileSize: 500 * MB, quota: 10 * GB },
    usedBytes: 0,
    server: { maxUploadSize: 100 * MB, maxChunkedUploadSize: 10 * GB, domains: [] },
  });
  expect(await body(change({ username: 'sam.lee%40example.com' }, { quota: 1 }))).toMatchObject({
    plan: { quota: 1 },
  });
});

it('gives a name to one user, in whatever case and however many ask at once', async () => {
  const replies = await atOnce(4, (n) => create({ username: n % 2 ? 'robin' : 'ROBIN' }));
  expect(tally(replies)).toEqual({ 201: 1, 409: 3 });
  await refusal(create({ username: 'Admin' }), 409, 'USERNAME_TAKEN');
});

it.each(['', 'two words', 'a/b', 'a#b', '..', 'x'.repeat(65), 7])(
  'refuses the username %j',
  async (username) => {
    expect(await refusal(create({ username }), 400)).toContain('username');
  },
);

it('lists every user once, page by page, with what they use', async () => {
  const users = await inTurn(5, () => api.newUser());
  await upload(users[0], { bytes: 'four' });
  const listed = (await pages(api.admin, '/api/admin/users?limit=2')).flat();
  expect(listed).toEqual(await body(api.admin.get('/api/admin/users')));
  for (const [index, { username }] of users.entries()) {
    expect(listed.filter((row) => row.username === username)).toMatchObject([{ usedBytes: index ? 0 : 4 }]);
  }
});

it('changes only the part of a plan that is given', async () => {
  const user = await api.newUser({ maxFileSize: 10, quota: 20 });
  expect((await body(change(user, { maxFileSize: 30 }))).plan).toEqual({ maxFileSize: 30, quota: 20 });
  await body(change(user, { quota: null }));
  expect((await body(user.get('/api/me'))).plan).toEqual({ maxFileSize: 30, quota: null });
});

it('shuts out every token and session of a disabled user at once, and lets them back in', async () => {
  const user = await api.newUser();
  const second = api.withToken((await body(user.post('/api/tokens', {}), 201)).token);
  const { headers } = await api.anonymous.post('/api/session', { token: user.token });
  const callers = [user, second, api.anonymous.with({ cookie: headers['set-cookie'].split(';')[0] })];
  const statuses = async () => tally(await Promise.all(callers.map((it) => it.get('/api/files'))));
  expect(await body(change(user, { disabled: true }))).toMatchObject({ disabled: true });
  expect(await statuses()).toEqual({ 401: 3 });
  await refusal(api.anonymous.post('/api/session', { token: user.token }), 401);
  await body(change(user, { disabled: false }));
  expect(await statuses()).toEqual({ 200: 3 });
});

it("replaces all of a user's tokens with a new one", async () => {
  const user = await api.newUser();
  const second = api.withToken((await body(user.post('/api/tokens', {}), 201)).token);
  expect(await body(change(user, { quota: 5 }))).not.toHaveProperty('token');
  const fresh = api.withToken((await body(change(user, { resetTokens: true }))).token);
  for (const old of [user, second]) await refusal(old.get('/api/me'), 401);
  expect(await body(fresh.get('/api/tokens'))).toHaveLength(1);
});

it('makes and unmakes an admin at once', async () => {
  const user = await api.newUser();
  await body(change(user, { admin: true }));
  await body(user.get('/api/admin/users'));
  await body(change(user, { admin: false }));
  await refusal(user.get('/api/admin/users'), 403);
});

it.each([{ disabled: true }, { admin: false }])(
  'keeps an admin from locking themselves out with %o',
  async (json) => {
    const { token, username } = await body(
      create({ username: `boss-${Object.keys(json)}`, admin: true }),
      201,
    );
    const boss = api.withToken(token);
    await refusal(boss.patch(`/api/admin/users/${username}`, json), 403, 'FORBIDDEN');
    await body(boss.get('/api/admin/users'));
  },
);

// Last, as it retires the token that the tests above use.
it('gives the operator a new admin token in place of the one before', async () => {
  const { username, token } = await api.stack.invoke('adminToken', {});
  expect(await body(api.withToken(token).get('/api/me'))).toMatchObject({ username, admin: true });
  await refusal(api.admin.get('/api/me'), 401);
  expect(api.stack.logs().join('\n')).not.toContain(token);
});
