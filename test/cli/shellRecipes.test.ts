import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { PACKAGE_ROOT } from '../../lib/stack/artifacts.ts';
import { setUp, SIZES } from '../client/setUp.ts';
import { noise, sha256 } from '../fixtures/bytes.ts';
import { openTerminal } from './terminal.ts';
import { writeTree } from './trees.ts';

const { stack, newUser } = await setUp();

/** The shell example on a page of the manual that starts so. */
function example(page, start) {
  const manual = readFileSync(path.join(PACKAGE_ROOT, 'docs', page), 'utf8');
  return Array.from(manual.matchAll(/^```sh\n(.*?)^```/gms), ([, code]) => code).find((code) =>
    code.startsWith(start),
  );
}

test("the manual's curl function uploads any size, and its wget line fetches a private file", async () => {
  const { token, client } = await newUser();
  const { dir, at } = openTerminal();
  const name = "a large $file's.bin";
  const bytes = noise(SIZES.chunked);
  writeTree(dir, { [`in/${name}`]: bytes, empty: '', 'run.bat': 'no' });
  const env = { PATH: process.env.PATH, STRATA_URL: stack.url, STRATA_TOKEN: token };
  const bash = (script, ...args) =>
    promisify(execFile)('bash', ['-c', script, 'bash', ...args], { cwd: dir, env });
  const upload = (...args) => bash(`${example('uploads.md', 'upload()')}upload "$@"`, ...args);

  const { stdout: link } = await upload(`in/${name}`, '{"visibility": "PRIVATE"}');
  await upload('empty');

  const [empty, large] = (await client.listFiles()).items;
  expect(empty.latestVersion.size).toBe(0);
  expect(large).toMatchObject({ filename: name, url: link.trim(), visibility: 'PRIVATE' });
  await expect(upload('run.bat')).rejects.toMatchObject({
    stdout: '',
    stderr: expect.stringContaining('TYPE_DENIED'),
  });
  await bash(`${example('api.md', 'api()')}FILE=${large.fileId}\n${example('api.md', 'wget')}`);
  expect(sha256(readFileSync(at(name)))).toBe(sha256(bytes));
});
