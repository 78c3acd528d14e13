import { setTimeout } from 'node:timers/promises';
import { mkdirSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DAY_MS, HOUR_MS } from '../../lib/contract/limits.ts';
import { listenOnLoopback } from '../../lib/local/listen.ts';
import { BUCKET_GET, partPut } from '../client/faultyProxy.ts';
import { setUp, SIZES } from '../client/setUp.ts';
import { KB, MB, noise, sha256 } from '../fixtures/bytes.ts';
import { openTerminal } from './terminal.ts';
import { filesUnder } from './trees.ts';

const { stack, proxy, clientFor, newUser } = await setUp();
const POLL = { timeout: 30_000, interval: 20 };

async function signedIn() {
  const user = await newUser();
  return { ...user, ...openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: user.token }) };
}
const asAdmin = () => openTerminal({ STRATA_URL: proxy.url, STRATA_TOKEN: stack.adminToken });

describe('login', () => {
  test('saves the sign-in link for its owner alone, and sends the token to no other server', async () => {
    const { token, username } = await newUser();
    const { strata, json, at } = openTerminal();

    await json(['login', `${stack.url}/#token=${token}`]);

    expect(statSync(at('.config/strata/login.json')).mode & 0o777).toBe(0o600);
    expect(await json(['whoami'])).toMatchObject({ username });
    expect((await strata(['ls', '--url', proxy.url])).code).toBe(3);
    expect((await strata(['download', `${proxy.url}/s/${'a'.repeat(22)}/x`])).code).toBe(4);
    expect(proxy.seen().map(({ headers }) => headers.authorization)).toEqual([undefined]);
    await json(['logout']);
    expect((await strata(['ls'])).stderr).toContain('strata login');
  });

  test('saves nothing for a wrong token', async () => {
    const { strata, dir } = openTerminal();
    expect((await strata(['login', stack.url], { input: 'wrong\n' })).code).toBe(3);
    expect(readdirSync(dir)).toEqual([]);
  });
});

describe('upload', () => {
  test('goes on past a bad file, and reports each', async () => {
    const { strata, at } = await signedIn();
    for (const name of ['a.txt', 'run.bat', 'b.txt']) writeFileSync(at(name), name);

    const { stdout, stderr, code } = await strata([
      'upload',
      'a.txt',
      'missing',
      'run.bat',
      'b.txt',
      '--json',
    ]);

    expect(JSON.parse(stdout)).toMatchObject([
      { filename: 'a.txt', sha256: sha256('a.txt') },
      { success: false, path: 'missing' },
      { success: false, code: 'TYPE_DENIED' },
      { filename: 'b.txt' },
    ]);
    expect(stderr).toMatch(/^strata: missing: no such file or directory\nstrata: run\.bat: .+\n$/);
    expect(code).toBe(5);
  });

  test('takes standard input, and leaves no copy behind', async () => {
    const { json, dir } = await signedIn();
    const input = noise(SIZES.presigned);

    const first = await json(['upload', '--name', 'dump.bin', '--expires', '7d'], { input });
    const second = await json(['upload', '-', '--to', 'dump.bin']);

    expect(first).toMatchObject({ filename: 'dump.bin', sha256: sha256(input) });
    expect(Date.parse(first.expiresAt) - Date.parse(first.createdAt)).toBe(7 * DAY_MS);
    expect(second).toMatchObject({ fileId: first.fileId, filename: 'dump.bin', versionNumber: 2, size: 0 });
    expect([readdirSync(dir), filesUnder(dir)]).toEqual([['.cache'], []]);
  });

  test('resumes after Ctrl-C', async () => {
    const { start, json, at } = await signedIn();
    const bytes = noise(SIZES.chunked);
    writeFileSync(at('big.bin'), bytes);
    proxy.failAlways(partPut('3'), 'hang');
    const { child, done } = start(['upload', 'big.bin']);
    await expect.poll(() => proxy.seen(/^PUT/).filter(({ status }) => status === 200), POLL).toHaveLength(2);
    child.kill('SIGINT');
    expect((await done).code).toBe(130);
    proxy.reset();

    const uploaded = await json(['upload', 'big.bin', '--public']);

    expect(proxy.seen(/^PUT/)).toHaveLength(1);
    expect(sha256(Buffer.from(await (await fetch(uploaded.url)).arrayBuffer()))).toBe(sha256(bytes));
  });
});

test('uploads lists what is unfinished, and cancels it', async () => {
  const { client, json } = await signedIn();
  proxy.failAlways(/^PUT/, { answer: 404 });
  await expect(client.upload(new File([noise(SIZES.chunked)], 'big.bin'))).rejects.toThrow(/bucket/);

  const [{ uploadId, filename }] = await json(['uploads']);
  await json(['uploads', '--cancel', uploadId]);

  expect(filename).toBe('big.bin');
  expect((await client.me()).reservedBytes).toBe(0);
});

describe('download', () => {
  test('takes a locked one-time link with no login, and spends nothing on a refusal', async () => {
    const env = { STRATA_PASSWORD: 'piñata-ключ-7' };
    const args = ['upload', '--name', 'secret.txt', '--ask-password', '--max-downloads', '1'];
    const link = (await (await signedIn()).strata(args, { input: 'hello', env })).stdout.trim();
    const { strata, at } = openTerminal();
    writeFileSync(at('secret.txt'), 'mine');

    expect((await strata(['download', link])).stderr).toContain('STRATA_PASSWORD');
    expect((await strata(['download', link], { env })).stderr).toContain('already exists');
    expect(readFileSync(at('secret.txt'), 'utf8')).toBe('mine');
    expect((await strata(['download', link, '--force'], { env })).code).toBe(0);
    expect(readFileSync(at('secret.txt'), 'utf8')).toBe('hello');
    expect((await strata(['download', link, '-o', '-'], { env })).code).toBe(4);
  });

  test('resumes after Ctrl-C, and shows no file until it is whole', async () => {
    const { client, start, json, dir, at } = await signedIn();
    const bytes = noise(MB);
    const { fileId } = await client.upload(new File([bytes], 'data.bin'));
    proxy.fail(BUCKET_GET, { stallAfter: 300 * KB });
    const { child, done } = start(['download', fileId]);
    await expect
      .poll(() => readdirSync(dir).map((name) => statSync(at(name)).size), POLL)
      .toEqual([300 * KB]);
    child.kill('SIGINT');
    expect((await done).code).toBe(130);
    expect(readdirSync(dir)).not.toContain('data.bin');

    await json(['download', fileId]);

    expect(proxy.seen(BUCKET_GET).at(-1).headers.range).toBe(`bytes=${300 * KB}-`);
    expect(readdirSync(dir)).toEqual(['data.bin']);
    expect(sha256(readFileSync(at('data.bin')))).toBe(sha256(bytes));
  });

  test('keeps nothing of a damaged transfer', async () => {
    const { client, strata, dir } = await signedIn();
    const { fileId } = await client.upload(new File([noise(KB)], 'data.bin'));
    proxy.fail(BUCKET_GET, { alter: (body) => body.reverse() });

    expect((await strata(['download', fileId])).code).toBe(7);
    expect(readdirSync(dir)).toEqual([]);
  });

  test("keeps a server's file name inside the folder and out of the terminal's controls", async () => {
    const { client, strata, at } = await signedIn();
    const { fileId } = await client.upload(new File(['hello'], 'NAME'));
    const name = JSON.stringify('../../\x1b[2J\x9bevil').slice(1, -1);
    proxy.failAlways(/metadata|files$/, { alter: (body) => body.toString().replaceAll('NAME', name) });
    mkdirSync(at('a/b'), { recursive: true });

    const runs = await Promise.all(
      [['download', fileId, '-o', 'a/b'], ['ls'], ['ls', '--json']].map((a) => strata(a)),
    );

    expect(readdirSync(at('a/b'))).toEqual(['_[2J_evil']);
    for (const { stdout, stderr } of runs) {
      expect(stdout).toContain('evil');
      expect(stdout + stderr).not.toMatch(/[^\P{Cc}\n]/u);
    }
  });

  test('does not write through a symbolic link that has the same name', async () => {
    const { client, strata, at, dir } = await signedIn();
    const { fileId } = await client.upload(new File(['hello'], 'notes.txt'));
    symlinkSync(at('elsewhere'), at('notes.txt'));

    expect((await strata(['download', fileId])).code).toBe(1);
    expect(readdirSync(dir)).toEqual(['notes.txt']);
  });
});

describe('a file', () => {
  test('is listed, reverted and deleted by name', async () => {
    const { client, strata, json } = await signedIn();
    const { fileId } = await client.upload(new File(['one'], 'notes.txt'));
    await client.upload(new File(['two'], 'notes.txt'), { fileId });

    expect((await strata(['download', 'notes.txt', '--version', '1', '-o', '-'])).stdout).toBe('one');
    expect(await json(['revert', 'notes.txt', 'v1'])).toMatchObject({
      versionNumber: 3,
      sha256: sha256('one'),
    });
    await json(['rm', 'notes.txt', '--version', '2']);
    expect(await json(['versions', fileId])).toMatchObject([{ versionNumber: 1 }, { versionNumber: 3 }]);
    expect((await strata(['ls'])).stdout).toMatch(
      new RegExp(`${fileId} +3 +3 B +private +- +never +notes.txt`),
    );

    await client.upload(new File(['other'], 'notes.txt'));
    expect((await strata(['rm', 'notes.txt'])).code).toBe(2);
    await json(['rm', fileId]);
    expect((await client.listFiles()).items).toHaveLength(1);
  });

  test('lives as long as expire says, whatever its upload said', async () => {
    const { client, json } = await signedIn();
    const { fileId } = await client.upload(new File(['one'], 'notes.txt'), { expires: 1 });

    expect((await json(['expire', fileId, '2131-03-05T18:00:00Z'])).expiresAt).toBe(
      '2131-03-05T18:00:00.000Z',
    );
    expect((await json(['expire', fileId, 'never'])).expiresAt).toBeNull();
    const { latestVersion } = await json(['expire', fileId, '2h', '--latest']);
    expect(Math.round((Date.parse(latestVersion.expiresAt) - Date.now()) / HOUR_MS)).toBe(2);
  });

  test('is shared with a user without becoming public, and then by link', async () => {
    const [{ client, json }, other] = await Promise.all([signedIn(), signedIn()]);
    const { fileId } = await client.upload(new File(['one'], 'notes.txt'));

    const withUser = await json([
      'share',
      fileId,
      '--with',
      other.username,
      '--role',
      'editor',
      '--no-password',
    ]);
    expect(withUser.visibility).toBe('PRIVATE');
    expect(await other.json(['ls', '--shared'])).toMatchObject([{ id: fileId, role: 'EDITOR' }]);
    expect((await other.strata(['rm', fileId])).code).toBe(3);
    expect(await json(['share', fileId])).toMatchObject({ visibility: 'PUBLIC', password: false });
    await json(['share', fileId, '--private', '--without', other.username]);
    expect(await json(['info', fileId])).toMatchObject({ visibility: 'PRIVATE', collaborators: [] });
  });
});

describe('a failure', () => {
  test.each([
    [['upload', '--expires', '24'], 2, 'USAGE'],
    [['upload', '--password', ''], 2, 'USAGE'],
    [['upload', '--to', 'x', '--public'], 2, 'USAGE'],
    [['upload', '.'], 2, 'USAGE'],
    [['admin', 'check'], 3, 'FORBIDDEN'],
    [['versions', 'nothing.txt'], 4, 'NOT_FOUND'],
  ])('of %j is one line, one JSON value and exit code %i', async (args, exitCode, code) => {
    const run = await (await signedIn()).strata([...args, '--json']);
    expect(run.stderr).toMatch(/^strata: .+\n$/);
    expect(JSON.parse(run.stdout)).toMatchObject({ success: false, code });
    expect(run.code).toBe(exitCode);
  });

  test('to serve lists the bad settings', async () => {
    const { stderr, code } = await openTerminal().strata(['serve', '--port', '0', '-c', 'colour=red']);
    expect(stderr).toMatch(/^ +colour: /m);
    expect(code).toBe(1);
  });

  test('to connect names the address', async () => {
    const server = createServer();
    const url = `http://127.0.0.1:${await listenOnLoopback(server, 0)}`;
    server.close();
    const run = await (await signedIn()).strata(['ls', '--url', url]);
    expect(run).toEqual({ code: 6, stdout: '', stderr: `strata: Cannot reach ${url} (ECONNREFUSED).\n` });
  });
});

describe('admin', () => {
  test('first-token invokes the function, and prints a token that signs in', async () => {
    const lambda = createServer(async (request, response) => {
      request.resume();
      if (request.url.endsWith('/functions/AdminToken/invocations')) {
        // A new token would replace the one that the other tests use.
        return response.end(JSON.stringify(await stack.invoke('adminToken', { token: stack.adminToken })));
      }
      response.writeHead(404, { 'x-amzn-errortype': 'ResourceNotFoundException' });
      return response.end('{"message":"Function not found"}');
    });
    onTestFinished(() => void lambda.close());
    const { strata, json } = openTerminal({
      AWS_ENDPOINT_URL_LAMBDA: `http://127.0.0.1:${await listenOnLoopback(lambda, 0)}`,
      ...{ AWS_ACCESS_KEY_ID: 'test', AWS_SECRET_ACCESS_KEY: 'test', AWS_REGION: 'eu-west-1' },
    });

    const made = await strata(['admin', 'first-token', '--function', 'AdminToken']);
    const mistyped = await strata(['admin', 'first-token', '--function', 'Other']);

    expect(await json(['login', stack.url], { input: made.stdout })).toMatchObject({ username: 'admin' });
    expect(mistyped.stderr).toContain("stack's outputs");
  });

  test('users adds, resets tokens, changes and lists', async () => {
    const { json } = asAdmin();
    const added = await json(['admin', 'users', 'add', 'sam', '--quota', '1.5MB']);
    expect(added).toMatchObject({ username: 'sam', plan: { quota: 1.5 * MB }, token: expect.any(String) });
    const { token } = await json(['admin', 'users', 'reset-tokens', 'sam']);
    expect(await clientFor(token).me()).toMatchObject({ username: 'sam' });
    await expect(clientFor(added.token).me()).rejects.toMatchObject({ status: 401 });
    await json(['admin', 'users', 'set', 'sam', '--no-quota', '--disable']);
    const sam = (await json(['admin', 'users'])).find(({ username }) => username === 'sam');
    expect(sam).toMatchObject({ disabled: true, admin: false, plan: { quota: null } });
  });

  test('prune, retention and check add up their batches', async () => {
    const { json, strata } = asAdmin();
    const batch = (body) => ({ answer: 200, body: JSON.stringify(body) });
    const pruned = (more) => batch({ versions: 2, bytes: 10, uploads: 1, more });
    const retained = (nextCursor) => batch({ dryRun: true, versions: 3, expireAtOnce: 1, nextCursor });
    const problems = [{ kind: 'orphan', subject: 'uploads/x', detail: 'Unused.', repaired: false }];
    proxy.fail(/prune/, pruned(true), pruned(false), pruned(true));
    proxy.failAlways(/prune/, batch({ versions: 0, bytes: 0, uploads: 0, more: true }));
    proxy.fail(/retention/, retained('next'), retained(null));
    proxy.fail(/check/, ...['next', null].map((nextCursor) => batch({ checked: 5, problems, nextCursor })));

    expect(await json(['admin', 'prune'])).toEqual({ versions: 4, bytes: 20, uploads: 2, more: false });
    expect(await json(['admin', 'prune', '--dry-run'])).toMatchObject({ versions: 2, more: true });
    expect(await json(['admin', 'prune'])).toMatchObject({ versions: 0, more: true });
    expect(await json(['admin', 'retention'])).toEqual({ dryRun: true, versions: 6, expireAtOnce: 2 });
    const checked = await strata(['admin', 'check']);
    expect(checked.stdout).toContain('Checked 10 items and objects: 2 problems.');
    expect(checked.code).toBe(1);
  });

  test('check finds a sound stack sound', async () => {
    await (await newUser()).client.upload(new File(['one'], 'notes.txt'));
    await stack.settle();
    const report = await asAdmin().json(['admin', 'check']);
    expect(report.problems).toEqual([]);
    expect(report.checked).toBeGreaterThan(0);
  });
});

describe('doctor', () => {
  test('passes a sound stack, says what it cannot see, and leaves only what was there', async () => {
    const { client, token } = await newUser();
    const { fileId } = await client.upload(new File(['mine'], 'strata doctor.txt'));

    const { findings } = await openTerminal({ STRATA_URL: stack.url, STRATA_TOKEN: token }).json(['doctor']);

    expect(findings.filter(({ outcome }) => outcome === 'unknown')).toHaveLength(2);
    expect((await client.listFiles()).items).toMatchObject([{ fileId }]);
    expect(await client.me()).toMatchObject({ usedBytes: 4, reservedBytes: 0 });
  });

  test("needs no Content-Length from HEAD, and stays within a new account's ten functions", async () => {
    let running = 0;
    let most = 0;
    proxy.failAlways(/^HEAD/, 'loseLength');
    const linger = async () => {
      most = Math.max(most, ++running);
      await setTimeout(200);
      running--;
    };
    proxy.fail(/^GET \/api\/health$/, ...Array(50).fill(linger));

    const { stdout } = await (await signedIn()).strata(['doctor']);

    expect(stdout).toContain('HEAD loses its Content-Length');
    expect(most).toBeGreaterThan(1);
    expect(most).toBeLessThanOrEqual(8);
  });

  test('fails a bucket that refuses preflights and serves unsigned requests', async () => {
    proxy.failAlways(/^OPTIONS/, { answer: 403 });
    proxy.failAlways(/^GET \/strata-[^?]*$/, { answer: 200 });

    const { stdout, stderr, code } = await (await signedIn()).strata(['doctor']);

    expect(stdout).toMatch(/^FAIL .*\n +- the CORS preflight got 403/m);
    expect(stdout).toMatch(/^FAIL .*\n +- an unsigned GET got 200/m);
    expect(stderr).toBe('');
    expect(code).toBe(1);
  });
});
