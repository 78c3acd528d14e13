import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { build } from 'esbuild';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { FUNCTION_NAMES, PACKAGE_ROOT } from '../../lib/stack/artifacts.ts';
import { MB, noise, sha256 } from '../fixtures/bytes.ts';
import { pdf } from '../fixtures/documents.ts';

vi.setConfig({ testTimeout: 300_000, hookTimeout: 600_000 });

const root = mkdtempSync(path.join(tmpdir(), 'strata-package-'));
const app = path.join(root, 'app');
const installed = path.join(app, 'node_modules/strata-files');
const strata = path.join(app, 'node_modules/.bin/strata');
const smallApp = path.join(root, 'small');
const smallStrata = path.join(smallApp, 'node_modules/.bin/strata');
const APPS = { 'strata-files': app, 'strata-client': smallApp };

// A user's shell: the machine's own Node, and nothing that `npm run` adds.
const env: Record<string, string> = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_|STRATA_|AWS_ENDPOINT|NODE_PATH$|INIT_CWD$)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(path.delimiter)
    .filter((dir) => !dir.includes('node_modules'))
    .join(path.delimiter),
  XDG_CONFIG_HOME: path.join(root, 'config'),
};

async function run(command: string, args: string[], cwd = app, variables = {}) {
  return promisify(execFile)(command, args, { cwd, env: { ...env, ...variables } }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
}

const tsc = (args: string[], cwd = app) =>
  run('node', [path.join(PACKAGE_ROOT, 'node_modules/typescript/bin/tsc'), ...args], cwd);

const TYPE_ROOTS = ['--typeRoots', path.join(PACKAGE_ROOT, 'node_modules/@types')];

function write(name: string, content: string | Buffer, dir = app) {
  writeFileSync(path.join(dir, name), content);
  return name;
}

async function install(name: string, ...flags: string[]) {
  const tarball = readdirSync(root).find((file) => file.startsWith(`${name}-`));
  mkdirSync(APPS[name]);
  write('package.json', '{ "private": true }', APPS[name]);
  await run('npm', ['install', ...flags, '--no-audit', '--no-fund', path.join(root, tarball)], APPS[name]);
  console.log(`Installed ${tarball} on Node ${(await run('node', ['--version'])).stdout.trim()}`);
}

let server;
let banner = '';
let serverErrors = '';

beforeAll(async () => {
  await run('npm', ['pack', '--silent', '--pack-destination', root], PACKAGE_ROOT);
  await install('strata-files', '--prefer-offline');
  await run('npm', ['run', 'pack:client', '--', '--silent', '--pack-destination', root], PACKAGE_ROOT);
  await install('strata-client', '--offline');

  server = spawn(strata, ['serve', '--port', '0', '-c', `maxUploadSize=${5 * MB}`], { cwd: app, env });
  server.stdout.on('data', (chunk) => (banner += chunk));
  server.stderr.on('data', (chunk) => (serverErrors += chunk));
  while (!/#token=\S+\n/.test(banner)) {
    if (server.exitCode !== null) throw new Error(`strata serve ended: ${serverErrors}`);
    await Promise.race([once(server.stdout, 'data'), once(server, 'close')]);
  }
});

afterAll(async () => {
  if (server?.kill()) await once(server, 'close');
  rmSync(root, { recursive: true, force: true });
});

const signInLink = () => new URL(/\S+#token=\S+/.exec(banner)[0]);

const login = () => ({
  STRATA_URL: signInLink().origin,
  STRATA_TOKEN: signInLink().hash.replace('#token=', ''),
});

test('brings no build tool with it', () => {
  const tools = ['node', 'esbuild', 'typescript', 'aws-cdk', 'vitest'];
  expect(tools.filter((name) => existsSync(path.join(app, 'node_modules', name)))).toEqual([]);
});

test('depends on exactly the packages that it imports', () => {
  const files = readdirSync(path.join(installed, 'dist'), { recursive: true, encoding: 'utf8' });
  const imported = files
    .filter((file) => /\.(js|ts)$/.test(file))
    .flatMap((file) => [...readFileSync(path.join(installed, 'dist', file), 'utf8').matchAll(IMPORT)])
    .map(([, name]) => name)
    .filter((name) => !isBuiltin(name));
  const { dependencies, peerDependencies } = JSON.parse(
    readFileSync(path.join(installed, 'package.json'), 'utf8'),
  );
  expect([...new Set(imported)].sort()).toEqual(Object.keys({ ...dependencies, ...peerDependencies }).sort());
});
const IMPORT = /^(?:(?:import|export|}) .*?\bfrom|} from|import) ["']((?:@[^/]+\/)?[^./"'][^/"']*)/gm;

test('serves the whole product, and the command moves files of every size through it', async () => {
  await run(strata, ['login', signInLink().href]);
  for (const size of [10, 5 * MB, 11 * MB]) {
    const bytes = noise(size);
    const { stdout: link } = await run(strata, ['upload', write(`${size}.bin`, bytes), '--public']);
    await run(strata, ['download', link.trim(), '-o', 'copy.bin', '--force']);
    expect(sha256(readFileSync(path.join(app, 'copy.bin')))).toBe(sha256(bytes));
  }
  expect((await run(strata, ['doctor'])).stdout).toContain(' 0 failed');
  expect(serverErrors).toBe('');
});

test('exports the client', async () => {
  const { origin, hash } = signInLink();
  const script = `
    import { createClient, openFile } from 'strata-files';
    const client = createClient({ url: '${origin}', token: '${hash.replace('#token=', '')}' });
    const { fileId } = await client.upload(await openFile('${write('hello.txt', 'hello')}'));
    console.log(await (await client.download({ fileId })).text());`;
  expect((await run('node', [write('client.mjs', script)])).stdout).toBe('hello\n');
});

test.each([
  ['strata-files', 'nodenext', []],
  ['strata-files', 'bundler', ['--module', 'preserve', '--moduleResolution', 'bundler']],
  ['strata-client', 'strict', ['--skipLibCheck', 'false']],
])(
  "compiles and runs the client's documented examples from %s, with `tsc --init` and %s settings",
  async (packageName, name, flags) => {
    const manual = readFileSync(path.join(installed, 'docs/client.md'), 'utf8');
    const examples = Array.from(manual.matchAll(/^```ts\n(.*?)^```/gms), ([, code]) => code);
    const project = path.join(APPS[packageName], name);
    mkdirSync(project);
    write('examples.mts', examples.join('\n').replaceAll("'strata-files'", `'${packageName}'`), project);
    const report = write('report.pdf', Buffer.concat([pdf(), Buffer.from(name)]), project);

    await tsc(['--init'], project);
    await tsc([...flags, ...TYPE_ROOTS], project);
    const { stdout } = await run('node', ['examples.mjs'], project, login());

    expect(stdout).toMatch(/^http:\S+\/s\/\w+\/report\.pdf\nreport\.pdf\n1 1\nNOT_FOUND\n$/);
    expect(readFileSync(path.join(project, 'copy.pdf'))).toEqual(readFileSync(path.join(project, report)));
  },
);

test('has types for both exports', async () => {
  const source = `
    import { App, Stack } from 'aws-cdk-lib';
    import { createClient, openFile, type Uploaded } from 'strata-files';
    import { Strata, type StrataSettings } from 'strata-files/cdk';
    const client = createClient({ url: 'https://files.example.com' });
    const uploaded: Uploaded = await client.upload(await openFile('notes.txt'), { visibility: 'PUBLIC' });
    // @ts-expect-error A size is a number.
    uploaded.size.trim();
    const settings: StrataSettings = { retention: { enforce: true } };
    const strata = new Strata(new Stack(new App()), 'Files', settings);
    // @ts-expect-error There is no such setting.
    new Strata(strata, 'Other', { colour: 'red' });`;
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--skipLibCheck', '--types', 'node'];
  const { stdout } = await tsc([write('types.mts', source), ...flags, ...TYPE_ROOTS]);
  expect(stdout).toBe('');
});

test('exports a construct that synthesizes in a CommonJS app, as `cdk init` makes', async () => {
  const script = `
    const { App, Stack } = require('aws-cdk-lib');
    const { Strata } = require('strata-files/cdk');
    const app = new App({ outdir: 'cdk.out' });
    new Strata(new Stack(app, 'Mine'), 'Files', { retainData: false });
    app.synth();`;
  await run('node', [write('app.cjs', script)]);

  const out = path.join(app, 'cdk.out');
  const { Resources } = JSON.parse(readFileSync(path.join(out, 'Mine.template.json'), 'utf8'));
  const keys = Object.values(Resources).flatMap(({ Properties }) => Properties?.Code?.S3Key ?? []);
  const bundles = keys.filter((key) =>
    existsSync(path.join(out, `asset.${key.replace('.zip', '')}/index.mjs`)),
  );
  expect(bundles).toHaveLength(FUNCTION_NAMES.length);
});

describe('the small package', () => {
  const command = (...args: string[]) => run(smallStrata, args, smallApp, login());

  test('takes under 5 MB of disk, and carries the licences of what it holds', async () => {
    const kilobytes = parseInt((await run('du', ['-sk', 'node_modules'], smallApp)).stdout);
    console.log(`strata-client takes ${kilobytes} KB`);

    expect(kilobytes).toBeLessThan(5000);
    const notice = readFileSync(path.join(smallApp, 'node_modules/strata-client/NOTICE'), 'utf8');
    for (const name of ['commander', 'hash-wasm', 'zod']) expect(notice).toContain(`== ${name}\n`);
  });

  test('has the same command, which pushes and pulls a folder', async () => {
    const bytes = noise(6 * MB);
    mkdirSync(path.join(smallApp, 'work'));
    write('work/large.bin', bytes, smallApp);

    await command('push', 'work');
    await command('pull', 'work', 'copy');

    expect(sha256(readFileSync(path.join(smallApp, 'copy/large.bin')))).toBe(sha256(bytes));
    for (const flag of ['--version', '--help'])
      expect(await command(flag)).toEqual(await run(strata, [flag]));
  });

  test.each([
    ['serve', ['--port', '0']],
    ['admin first-token', ['--function', 'none']],
  ])('says that `strata %s` needs the full one', async (name, flags) => {
    await expect(command(...name.split(' '), ...flags)).rejects.toThrow(
      `strata: "strata ${name}" needs the full package. Uninstall strata-client, and install strata-files in its place.\n`,
    );
  });

  test('goes into a browser’s bundle, with types that need neither zod nor Node', async () => {
    const source = `
      import { createClient, type FileInfo } from 'strata-client';
      const client = createClient({ url: location.origin });
      const { fileId } = await client.upload(new File(['hello'], 'hello.txt'));
      const file: FileInfo = await client.getMetadata(fileId);
      // @ts-expect-error A name is a string.
      file.name.toFixed();
      // @ts-expect-error An option's type comes from the contract.
      await client.upload(new Blob([]), { maxDownloads: 'many' });
      // @ts-expect-error So does a list's query.
      await client.listVersions(fileId, { order: 'up' });`;
    const page = write('page.mts', source, smallApp);
    const flags = ['--noEmit', '--strict', '--module', 'preserve', '--customConditions', 'browser'];

    expect((await tsc([page, ...flags], smallApp)).stdout).toBe('');
    const { outputFiles } = await build({
      absWorkingDir: smallApp,
      entryPoints: [page],
      bundle: true,
      format: 'esm',
      write: false,
    });
    expect(outputFiles[0].text).toContain('XMLHttpRequest');
  });
});
