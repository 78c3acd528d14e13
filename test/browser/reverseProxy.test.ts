import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { request } from 'node:https';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { createClient } from '../../lib/client/node.ts';
import { LIMITS } from '../../lib/contract/limits.ts';
import { PACKAGE_ROOT } from '../../lib/stack/artifacts.ts';
import { MB, noise, sha256 } from '../fixtures/bytes.ts';
import { png } from '../fixtures/documents.ts';
import { freePorts } from '../support/ports.ts';
import { startServeProcess } from '../support/serveProcess.ts';
import { launchChromium } from './support/chromium.ts';
import { startNginx } from './support/nginx.ts';
import {
  button,
  card,
  download,
  expectDrawn,
  expectShown,
  heading,
  PATIENCE_MS,
  pick,
  row,
  seed,
} from './support/steps.ts';

const dir = mkdtempSync(path.join(tmpdir(), 'strata-proxy-'));
const certificate = path.join(dir, 'fullchain.pem');
const cleanUps = [() => rmSync(dir, { recursive: true, force: true })];
const onFinished = (cleanUp) => cleanUps.unshift(cleanUp);
let server;
let admin;
let api;
let storage;

// The manual's settings and nginx configuration, with loopback's names, free ports and our own certificate.
// Strata is not told of that certificate, so a function that went through the proxy would fail.
beforeAll(async () => {
  const [tlsPort, port, storagePort] = await freePorts(3);
  [api, storage] = [`https://localhost:${tlsPort}`, `https://127.0.0.1:${tlsPort}`];
  const swaps = {
    'https://files.example.com': api,
    'https://storage.example.com': storage,
    'files.example.com': 'localhost',
    'storage.example.com': '127.0.0.1',
    'listen 443': `listen 127.0.0.1:${tlsPort}`,
    '/etc/ssl/strata': dir,
    3000: port,
    3001: storagePort,
  };
  const manual = readFileSync(path.join(PACKAGE_ROOT, 'docs/local.md'), 'utf8').replace(
    new RegExp(Object.keys(swaps).join('|'), 'g'),
    (found) => swaps[found],
  );
  const settings = /^export (.*?)^npm start$/ms.exec(manual)[1].matchAll(/(\w+)=(\S+)/g);
  const env = Object.fromEntries(Array.from(settings, ([, name, value]) => [name, value]));

  await startNginx(onFinished, dir, /^```nginx\n(.*?)^```/ms.exec(manual)[1]);
  server = await startServeProcess(onFinished, { ...env, STRATA_DATA_DIR: path.join(dir, 'data') }, [
    '-c',
    `maxUploadSize=${6 * MB}`,
  ]);
  expect(server.stderr).toBe('');
  // Small files go through the API alone, so this client can stay on loopback.
  admin = { api: createClient({ url: `http://127.0.0.1:${port}`, token: server.token }) };
});

afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

async function send(url, { body, ...options } = {}) {
  const sent = request(url, { ca: readFileSync(certificate), family: 4, ...options }).end(body);
  const [response] = await once(sent, 'response');
  return { status: response.statusCode, headers: response.headers, text: await text(response) };
}

it('prints a curl line that shares a file at the public address', async () => {
  const link = await server.pasteCurlLine({ env: { PATH: process.env.PATH, CURL_CA_BUNDLE: certificate } });

  expect(link).toContain(`${api}/s/`);
  expect((await send(link)).text).toBe('hello\n');
});

it('passes `strata doctor`', async () => {
  const env = { STRATA_URL: api, STRATA_TOKEN: server.token, NODE_EXTRA_CA_CERTS: certificate };

  const { stdout } = await promisify(execFile)(process.execPath, ['bin/strata.ts', 'doctor'], {
    cwd: PACKAGE_ROOT,
    env,
  }).catch((error) => error);

  expect(stdout).toContain(' 0 failed');
});

it('signs in by the printed link, and moves a file in parts, within the pages’ policies', async () => {
  const browser = await launchChromium();
  onFinished(() => browser.close());
  const page = await browser.newPage({ ignoreHTTPSErrors: true });
  page.setDefaultTimeout(2 * PATIENCE_MS);
  const urls = [];
  page.on('request', (sent) => sent.url().startsWith('http') && urls.push(new URL(sent.url())));
  const content = noise(16 * MB);

  await page.goto(`${server.url}/#token=${server.token}`);
  await expectShown(heading(page, 'Files'));
  await pick(page, 'Choose files', { 'large.bin': content });
  await expectShown(row(card(page, 'Your files'), 'large.bin'));
  const { items } = await admin.api.listFiles();
  await page.goto(items.find(({ filename }) => filename === 'large.bin').url);
  const saved = await download(page, button(page, 'Download'));
  await page.goto((await admin.api.getMetadata(await seed(admin, 'dot.png', png()))).url);
  await expectDrawn(page.getByRole('img'));

  expect(sha256(saved.bytes)).toBe(sha256(content));
  expect(new Set(urls.flatMap((url) => url.searchParams.get('partNumber') ?? [])).size).toBe(4);
  expect(new Set(urls.map((url) => url.origin))).toEqual(new Set([api, storage]));
  expect(await page.context().cookies()).toMatchObject([{ domain: 'localhost', secure: true }]);
});

it('takes the session cookie from the public origin alone', async () => {
  const signIn = (origin) =>
    send(`${api}/api/session`, {
      method: 'POST',
      headers: { origin, 'content-type': 'application/json' },
      body: JSON.stringify({ token: server.token }),
    });

  expect((await signIn(api)).headers['set-cookie']).toHaveLength(1);
  for (const origin of [storage, api.replace('https', 'http'), admin.api.url]) {
    expect((await signIn(origin)).text).toContain('CROSS_ORIGIN');
  }
});

it('counts wrong passwords for each visitor, whatever address they claim', async () => {
  const fileId = await seed(admin, 'locked.txt', 'secret', { visibility: 'PUBLIC', password: 'right' });
  const attempt = async (localAddress, password, claimed) => {
    const headers = { 'x-file-password': password, 'x-forwarded-for': claimed };
    return (await send(`${api}/api/files/${fileId}/download`, { localAddress, headers })).status;
  };

  for (let tries = 0; tries < LIMITS.wrongPasswords; tries++)
    await attempt('127.0.0.2', 'wrong', `192.0.2.${tries}`);

  expect(await attempt('127.0.0.2', 'right', '127.0.0.3')).toBe(429);
  expect(await attempt('127.0.0.3', 'right', '127.0.0.2')).toBe(200);
});

it('redirects to a range of a file with the longest name', async () => {
  const fileId = await seed(admin, `${'履'.repeat(251)}.txt`, 'long name', { visibility: 'PUBLIC' });
  const headers = { range: 'bytes=5-' };

  const redirect = await send((await admin.api.getMetadata(fileId)).url, { headers });

  expect(redirect.status).toBe(302);
  expect(await send(redirect.headers.location, { headers })).toMatchObject({ status: 206, text: 'name' });
});
