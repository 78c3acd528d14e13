import { text } from 'node:stream/consumers';
import { createClient } from '../../client/node.ts';
import { Command } from '../command/command.ts';
import { forgetLogin, loginPath, saveLogin } from '../command/savedLogin.ts';
import { parseAddress } from '../command/server.ts';
import { badUsage } from '../failure.ts';
import { output } from '../terminal/output.ts';
import { ask, canPrompt } from '../terminal/prompt.ts';

async function readToken(): Promise<string> {
  if (process.env.STRATA_TOKEN) return process.env.STRATA_TOKEN;
  return process.stdin.isTTY ? ask('Token:', { secret: true }) : text(process.stdin);
}

export const login = new Command('login')
  .summary('save a server and token')
  .description('Check a token and save it. It comes from the link, STRATA_TOKEN, a prompt or standard input.')
  .argument('[url]', 'the server, or the sign-in link that "strata serve" prints')
  .flag('--token <token>', 'the token; other users of this machine can see arguments')
  .examples('strata login https://files.example.com', 'strata login https://files.example.com < token.txt')
  .run(async (args, flags) => {
    const given = args[0] ?? flags.url ?? process.env.STRATA_URL;
    if (!given && !canPrompt()) throw badUsage('Name the server: strata login URL');
    const address = parseAddress(given || (await ask('Server address or sign-in link:')));
    const inLink = new URLSearchParams(address.hash.slice(1)).get('token');
    const token = (flags.token ?? inLink ?? (await readToken())).trim();
    if (token === '') throw badUsage('No token was given.');

    const client = createClient({ url: address.href, token });
    const { username } = await client.me();
    const { url } = client;
    await saveLogin({ url, token });
    output.result({ url, username, path: loginPath() }, [`Signed in to ${url} as ${username}.`]);
    output.note(`The login is saved in ${loginPath()}.`);
  });

export const logout = new Command('logout')
  .description('forget the saved login')
  .examples('strata logout')
  .run(async () => {
    await forgetLogin();
    output.result({ path: loginPath() }, [
      'Signed out on this machine. The token works until you revoke it.',
    ]);
  });
