import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { expect, it, onTestFinished } from 'vitest';
import { PACKAGE_ROOT } from '../../../lib/stack/artifacts.ts';
import { freePorts } from '../../support/ports.ts';
import { newFolder } from './diskFaults.ts';

/** Every write to it fails with ENOSPC. */
const FULL_DEVICE = '/dev/full';
const TOKEN = 'token'.repeat(8);

it.runIf(existsSync(FULL_DEVICE)).each([['lib/build/start.ts'], ['bin/strata.ts', 'serve']])(
  '%s goes on serving when its log cannot be written',
  async (...command) => {
    const [port] = await freePorts(1);
    const log = await open(FULL_DEVICE, 'w');
    const server = spawn(process.execPath, ['lib/build/launch.js', ...command], {
      cwd: PACKAGE_ROOT,
      env: {
        PATH: process.env.PATH,
        AWS_EC2_METADATA_DISABLED: 'true',
        PORT: port,
        STRATA_DATA_DIR: await newFolder(),
        STRATA_ADMIN_TOKEN: TOKEN,
      },
      stdio: ['ignore', log.fd, log.fd],
    });
    const exited = once(server, 'exit');
    onTestFinished(() => (server.kill('SIGKILL'), exited));
    await log.close();
    const list = async () =>
      (await fetch(`http://127.0.0.1:${port}/api/files`, { headers: { authorization: `Bearer ${TOKEN}` } }))
        .status;

    await expect.poll(list, { timeout: 30_000 }).toBe(200);

    expect([await list(), await list()]).toEqual([200, 200]);
  },
);
