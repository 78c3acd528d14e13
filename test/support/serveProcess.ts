import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { PACKAGE_ROOT } from '../../lib/stack/artifacts.ts';

const LAUNCH = [process.execPath, 'lib/build/launch.js', 'lib/build/start.ts'];

/** Runs what `npm start` runs, until it has printed its banner or ended. `onFinished` is given its clean-up. */
export async function startServeProcess(onFinished, env, args = [], [command, ...script] = LAUNCH) {
  const child = spawn(command, [...script, ...args], {
    cwd: PACKAGE_ROOT,
    env: { PATH: process.env.PATH, AWS_EC2_METADATA_DISABLED: 'true', ...env },
  });
  const exited = once(child, 'close').then(([code]) => code);
  const stop = (signal) => (child.kill(signal), exited);
  onFinished(() => stop('SIGKILL'));

  let stdout = '';
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  const banner = new Promise((resolve) =>
    child.stdout.on('data', (chunk) => (stdout += chunk).includes('curl') && resolve()),
  );
  const code = await Promise.race([banner, exited]);

  const [, url, token] = /Sign in +(\S+)\/#token=(\S+)/.exec(stdout) ?? [];
  const call = (route, init = {}) =>
    fetch(url + route, { ...init, headers: { authorization: `Bearer ${decodeURIComponent(token)}` } });
  const pasteCurlLine = async (options = {}) =>
    (await promisify(exec)(/^ +(.*curl.*)$/m.exec(stdout)[1], options)).stdout.trim();
  return { code, stdout, stderr, url, token, pid: child.pid, call, pasteCurlLine, stop };
}
