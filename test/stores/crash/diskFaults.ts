// Makes the disk fail for this very process, with no mount and no root. A fault resolves to its cure.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { makeFolder, removeFolder } from '../support.ts';

export const ERRORS = ['ENOSPC', 'EIO'];

const PTRACE_SCOPE = '/proc/sys/kernel/yama/ptrace_scope';
const mayTraceParent =
  !existsSync(PTRACE_SCOPE) || Number(readFileSync(PTRACE_SCOPE)) === 0 || process.getuid() === 0;
export const canInject = mayTraceParent && spawnSync('strace', ['true']).status === 0;

/** strace knows a file by its real path. */
export async function newFolder() {
  const folder = await realpath(await makeFolder());
  onTestFinished(() => removeFolder(folder));
  return folder;
}

/** Fails these system calls on `paths`, or on any file if there are none. */
export async function failCalls(calls, error, paths = []) {
  const filters = ['-e', `trace=${calls}`, ...paths.flatMap((path) => ['-P', path])];
  const injection = ['-e', `inject=${calls}:error=${error}`];
  const strace = spawn('strace', ['-f', '-o', '/dev/null', ...filters, ...injection, '-p', `${process.pid}`]);
  const exited = once(strace, 'exit');
  const cure = async () => {
    strace.kill();
    await exited;
  };
  onTestFinished(cure);
  const [message] = await once(strace.stderr, 'data');
  if (!String(message).includes('attached')) throw new Error(String(message));
  return cure;
}

/** A write that would pass this size is cut short there, as on a disk that fills, and the next one fails. */
export function limitFileSize(bytes) {
  const limit = (size) => void execFileSync('prlimit', [`--pid=${process.pid}`, `--fsize=${size}:`]);
  const cure = () => limit('unlimited');
  onTestFinished(cure);
  limit(bytes);
  return cure;
}

export function logFile(levelFolder) {
  const names = readdirSync(levelFolder).filter((name) => name.endsWith('.log'));
  return join(levelFolder, names.sort().at(-1));
}

const failLog = (calls, error) => (folder) =>
  failCalls(calls, error, [logFile(folder), join(folder, 'rehearsal')]);

/** Each fails the next append to a LevelDB's log, and keeps the store from recovering. */
export const APPEND_FAULTS = [
  ...ERRORS.map((error) => ({ name: `${error} on write`, inject: failLog('write', error), lands: false })),
  {
    name: 'a short write',
    inject: (folder) => limitFileSize(statSync(logFile(folder)).size + 20),
    lands: false,
  },
];

export const COMMIT_FAULTS = [
  ...APPEND_FAULTS,
  ...ERRORS.map((error) => ({
    name: `${error} on sync`,
    inject: failLog('fsync,fdatasync', error),
    lands: true,
  })),
];

/** A log that went on after a failed append is misread only past the end of a 32 KB block. */
export const LATER_WRITES = { keys: ['l1', 'l2', 'l3', 'l4', 'l5', 'l6'], padding: 'x'.repeat(8000) };

/** Collects a store's log. `levels` leaves out repeats. */
export function newLog() {
  const lines = [];
  return {
    log: (line) => lines.push(JSON.parse(line)),
    levels: () => lines.map(({ level }) => level).filter((level, index, all) => level !== all[index - 1]),
  };
}
