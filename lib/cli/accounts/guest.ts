import { hasCode, StrataError } from '../../client/error.ts';
import { createClient, type StrataClient } from '../../client/node.ts';
import { findServer } from '../command/server.ts';
import { ask, canPrompt } from '../terminal/prompt.ts';

const PASSWORD_PROMPTS = 3;

/** A link needs no login, and one to some other server never gets the token. */
export function clientForLink(origin: string, urlFlag: string | undefined): StrataClient {
  const { url, token } = findServer(urlFlag);
  const isOwnServer = url !== undefined && new URL(url).origin === origin;
  return createClient({ url: origin, token: isOwnServer ? token : undefined });
}

/** Opens something with the password from the flag, the environment or a prompt, if it turns out to need one. */
export async function unlock<Opened>(
  what: 'file' | 'folder',
  passwordFlag: string | undefined,
  open: (password: string | undefined) => Promise<Opened>,
): Promise<Opened> {
  let password = passwordFlag ?? process.env.STRATA_PASSWORD;
  for (let prompts = 0; ; prompts++) {
    try {
      return await open(password);
    } catch (error) {
      if (!hasCode(error, 'PASSWORD_REQUIRED', 'WRONG_PASSWORD')) throw error;
      if (!canPrompt() && !password) {
        const message = `The ${what} needs a password. Set STRATA_PASSWORD, or use --password.`;
        throw new StrataError(error.code, error.status, message);
      }
      if (!canPrompt() || prompts === PASSWORD_PROMPTS) throw error;
    }
    password = await ask(password ? 'Wrong password. Try again:' : 'Password:', { secret: true });
  }
}
