import { badUsage, CommandError } from '../failure.ts';
import { type Login, readLogin } from './savedLogin.ts';

/** People leave out the scheme. Only this machine is taken to speak plain HTTP. */
export function parseAddress(input: string): URL {
  const text = input.trim();
  const scheme = /^(localhost|127\.0\.0\.1|\[::1\])(?![^:/#])/.test(text) ? 'http' : 'https';
  const complete = text.includes('://') ? text : `${scheme}://${text}`;
  if (/^https?:/i.test(complete) && URL.canParse(complete)) return new URL(complete);
  throw badUsage('A server address looks like https://files.example.com.');
}

/** The flag, then the environment, then the saved login. A saved token goes only to its own server. */
export function findServer(urlFlag: string | undefined): Partial<Login> {
  const address = urlFlag ?? process.env.STRATA_URL;
  const token = process.env.STRATA_TOKEN || undefined;
  const url = address ? parseAddress(address) : undefined;
  if (url && token) return { url: url.href, token };
  const saved = readLogin();
  if (!url) return { url: saved?.url, token: token ?? saved?.token };
  const isSavedServer = saved && new URL(saved.url).origin === url.origin;
  return { url: url.href, token: isSavedServer ? saved.token : undefined };
}

export function requireLogin(urlFlag: string | undefined): Login {
  const { url, token } = findServer(urlFlag);
  if (url && token) return { url, token };
  const where = url ? ` to ${new URL(url).origin}` : '';
  const message = `You are not signed in${where}. Run "strata login", or set STRATA_URL and STRATA_TOKEN.`;
  throw new CommandError('NOT_SIGNED_IN', message);
}
