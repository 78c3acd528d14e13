import type { User, UserChanges } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize } from '../../wording/figures.ts';
import { parseSize } from '../arguments/parse.ts';
import { Command, signedInClient } from '../command/command.ts';
import { badUsage, CommandError } from '../failure.ts';
import { type Columns, tableOf } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

interface AccountFlags {
  readonly maxFileSize?: number;
  readonly quota?: number | false;
  readonly admin?: boolean;
  readonly anyType?: boolean;
}

const COLUMNS: Columns<User> = {
  USER: (user) => user.username,
  STORED: (user) => formatSize(user.usedBytes),
  QUOTA: ({ plan }) => (plan.quota === null ? 'none' : formatSize(plan.quota)),
  'LARGEST FILE': (user) => formatSize(user.plan.maxFileSize),
  TYPES: (user) => (user.anyType ? 'any' : 'checked'),
  ROLE: (user) => (user.admin ? 'admin' : 'user') + (user.disabled ? ', disabled' : ''),
};

const accountOf = ({ maxFileSize, quota, admin, anyType }: AccountFlags): UserChanges => ({
  maxFileSize,
  quota: quota === false ? null : quota,
  admin,
  anyType,
});

const accountCommand = (name: string): Command<AccountFlags> =>
  new Command(name)
    .argument('<username>')
    .flag('--max-file-size <size>', 'the largest file, such as 2GB', parseSize)
    .flag('--quota <size>', 'all that they may store', parseSize)
    .flag('--no-quota', 'no limit on that')
    .flag('--any-type', 'let them upload scripts, programs and other denied types')
    .flag('--admin', 'make them an administrator');

const list = new Command('ls')
  .description('list users')
  .examples('strata admin users')
  .runSignedIn(async (client) => {
    output.list(await listAll((cursor) => client.listUsers({ cursor })), COLUMNS);
  });

const add = accountCommand('add')
  .description('add a user and print their token')
  .examples('strata admin users add sam --quota 50GB --max-file-size 2GB')
  .runSignedIn(async (client, [username = ''], flags) => {
    const user = await client.createUser({ username, ...accountOf(flags) });
    output.note(`Added ${user.username}. Their token is shown only this once:`);
    output.result(user, [user.token]);
  });

const set = accountCommand('set')
  .description("change a user's plan, or disable them")
  .flag('--no-any-type', 'refuse those types again')
  .flag('--no-admin', 'make them an ordinary user')
  .flag('--disable', 'refuse their tokens; their files stay', { conflicts: 'enable' })
  .flag('--enable', 'accept their tokens again')
  .examples('strata admin users set sam --no-quota', 'strata admin users set sam --disable')
  .run(async ([username = ''], flags) => {
    const changes: UserChanges = { ...accountOf(flags), disabled: flags.enable ? false : flags.disable };
    if (Object.values<unknown>(changes).every((value) => value === undefined)) {
      throw badUsage('Say what to change. See "strata admin users set --help".');
    }
    const user = await signedInClient(flags).updateUser(username, changes);
    output.result(user, tableOf([user], COLUMNS));
  });

const resetTokens = new Command('reset-tokens')
  .description("revoke all a user's tokens and print a new one")
  .argument('<username>')
  .examples('strata admin users reset-tokens sam')
  .runSignedIn(async (client, [username = '']) => {
    const user = await client.updateUser(username, { resetTokens: true });
    if (user.token === undefined) throw new CommandError('FAILED', 'The server did not reset the tokens.');
    output.note(`All earlier tokens of ${user.username} are revoked. The new one is shown only this once:`);
    output.result(user, [user.token]);
  });

export const users = new Command('users')
  .description('list, add and change users')
  .addCommand(list, { isDefault: true })
  .addCommand(add)
  .addCommand(set)
  .addCommand(resetTokens);
