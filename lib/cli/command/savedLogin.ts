import { readFileSync } from 'node:fs';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { CommandError, systemCodeOf } from '../failure.ts';

export interface Login {
  readonly url: string;
  readonly token: string;
}

export function loginPath(): string {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  return join(XDG_CONFIG_HOME || APPDATA || join(homedir(), '.config'), 'strata', 'login.json');
}

export function readLogin(): Login | undefined {
  try {
    const { url, token } = JSON.parse(readFileSync(loginPath(), 'utf8')) as Partial<Login>;
    if (typeof url === 'string' && typeof token === 'string') return { url, token };
  } catch (error) {
    if (systemCodeOf(error) === 'ENOENT') return undefined;
    if (systemCodeOf(error) !== undefined) throw error;
  }
  throw new CommandError('NOT_SIGNED_IN', `${loginPath()} is damaged. Run "strata login" to write it anew.`);
}

/** Writes a new file and renames it, so the token never sits in one with wider permissions. */
export async function saveLogin(login: Login): Promise<void> {
  const path = loginPath();
  const temporary = `${path}.${process.pid}`;
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  await writeFile(temporary, `${JSON.stringify(login, null, 2)}\n`, { mode: 0o600, flag: 'wx' });
  await rename(temporary, path);
}

export const forgetLogin = (): Promise<void> => rm(loginPath(), { force: true });
