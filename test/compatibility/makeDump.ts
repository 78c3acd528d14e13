// Usage: node lib/build/launch.js test/compatibility/makeDump.ts FOLDER
// Dumps what this version stores into a new folder. Run it whenever the stored format changes.
import { buildBundles } from '../../lib/build/bundles.ts';
import { body, caller } from '../api/support/http.ts';
import { takeSnapshot } from '../faults/support/snapshot.ts';
import { sha256 } from '../fixtures/bytes.ts';
import { startStack } from '../support/stack.ts';
import { SESSION_SECRET, tokenOf, withoutOrigin, writeDump } from './dump.ts';
import { furnish } from './furnish.ts';

async function makeCast(stack) {
  const api = {
    stack,
    checkResponse() {},
    withToken: (token) => caller(api, { authorization: `Bearer ${token}` }),
  };
  const anonymous = caller(api);
  const signedIn = (account) => ({
    ...api.withToken(account.token),
    ...account,
  });
  const users = { admin: signedIn({ username: 'admin', token: stack.adminToken }) };
  for (const plan of [
    { username: 'alice' },
    { username: 'Bob', quota: 1000, maxFileSize: 100 },
    { username: 'disabled' },
  ])
    users[plan.username] = signedIn(await stack.createUser(plan));
  await body(users.admin.patch('/api/admin/users/disabled', { disabled: true }));
  const { headers } = await anonymous.post('/api/session', { token: users.alice.token });
  return { anonymous, users, cookie: /=([^;]+)/.exec(headers['set-cookie'])[1] };
}

/** What this version answers to every read. Later ones may only add fields. */
async function recordAnswers(stack, users, ids) {
  const answers = [];
  async function record(username, path) {
    answers.push({ username, path, ...withoutOrigin(await users[username].get(path), stack.url) });
    return answers.at(-1).body;
  }
  await record('admin', '/api/admin/users');
  await record('disabled', '/api/me');
  for (const name of ['ready', 'rejected', 'cancelled', 'waiting', 'landed'])
    await record('alice', `/api/uploads/${ids[name]}`);
  await record('alice', `/api/files/${ids.open}/suggestions/${ids.suggestion}`);
  const [suggestion] = (await record('alice', `/api/files/${ids.open}/suggestions`)).data;
  // It is counted from the time of the request.
  delete suggestion.requestedExpiresAt;
  await record('alice', `/api/files/${ids.history}/collaborators`);
  for (const path of ['collaborators', 'files', 'files?delimiter=/', `files?at=${ids.then}`])
    await record('alice', `/api/folders/${ids.folder}/${path}`);
  for (const path of ['changes', 'snapshots', `files?at=${ids.namedAt}`, `files?at=${ids.thinnedAt}`])
    await record('alice', `/api/folders/${ids.kept}/${path}`);
  // It is counted from the time of the request.
  delete answers.at(-4).body.since;
  for (const username of ['alice', 'Bob']) {
    for (const path of ['tokens', 'uploads', 'files/shared', 'folders', 'trash', 'requests', 'suggestions'])
      await record(username, `/api/${path}`);
    for (const { fileId } of await record(username, '/api/files')) {
      await record(username, `/api/files/${fileId}/metadata`);
      for (const { versionId } of await record(username, `/api/files/${fileId}/versions`))
        await record(username, `/api/files/${fileId}/versions/${versionId}`);
    }
  }
  return answers;
}

function withTestSecrets(items, users, cookie) {
  const swaps = [
    [cookie, `${sha256(tokenOf('alice'))}.${SESSION_SECRET}`],
    ...Object.values(users).map(({ username, token }) => [token, tokenOf(username)]),
  ];
  const swap = (text, [random, plain]) => text.replaceAll(sha256(random), sha256(plain));
  return JSON.parse(swaps.reduce(swap, JSON.stringify(items)));
}

const [folder] = process.argv.slice(2);
if (!folder) throw new Error('Name the folder to make, such as test/compatibility/format-3.');
await buildBundles();
const stack = await startStack({ movableClock: true, embedded: true });
try {
  const { anonymous, users, cookie } = await makeCast(stack);
  const ids = await furnish({ stack, anonymous, ...users });
  const answers = await recordAnswers(stack, users, ids);
  const snapshot = await takeSnapshot(stack, { [ids.chunks]: { 2: 'the last part' } });
  await writeDump(folder, {
    ...snapshot,
    items: withTestSecrets(snapshot.items, users, cookie),
    ids,
    answers,
  });
} finally {
  await stack.stop();
}
