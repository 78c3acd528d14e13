import { badUsage } from '../failure.ts';
import { ask, canPrompt } from '../terminal/prompt.ts';

interface PasswordFlags {
  readonly password?: string | false;
  readonly askPassword?: boolean;
}

/** The password that a file is to get, if the flags give it one. */
export async function newPassword({ password, askPassword }: PasswordFlags): Promise<string | undefined> {
  if (password) return password;
  if (!askPassword) return undefined;
  if (process.env.STRATA_PASSWORD) return process.env.STRATA_PASSWORD;
  if (!canPrompt()) throw badUsage('There is no terminal to ask on. Set STRATA_PASSWORD.');
  const typed = await ask('Password for the link:', { secret: true });
  if (typed === '') throw badUsage('The password is empty.');
  if (typed !== (await ask('Again:', { secret: true }))) {
    throw badUsage('The two passwords differ.');
  }
  return typed;
}
