import { type Command, Option } from 'commander';
import type { User, UserChanges } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { formatSize } from '../../wording/figures.ts';
import { signedInClient } from '../accounts/server.ts';
import { parseSize } from '../arguments/parse.ts';
import { type Action, define } from '../command.ts';
import { CommandError } from '../failure.ts';
import { type Columns, printList, tableOf } from '../terminal/listing.ts';

interface Flags {
  readonly maxFileSize?: number;
  readonly quota?: number | false;
  readonly admin?: boolean;
  readonly anyType?: boolean;
  readonly disable?: boolean;
  readonly enable?: boolean;
}

const COLUMNS: Columns<User> = {
  USER: (user) => user.username,
  STORED: (user) => formatSize(user.usedBytes),
  QUOTA: ({ plan }) => (plan.quota === null ? 'none' : formatSize(plan.quota)),
  'LARGEST FILE': (user) => formatSize(user.plan.maxFileSize),
  TYPES: (user) => (user.anyType ? 'any' : 'checked'),
  ROLE: (user) => (user.admin ? 'admin' : 'user') + (user.disabled ? ', disabled' : ''),
};

const accountOf = ({ maxFileSize, quota, admin, anyType }: Flags): UserChanges => ({
  maxFileSize,
  quota: quota === false ? null : quota,
  admin,
  anyType,
});

const list: Action<object> = async ({ flags, output }) => {
  const client = await signedInClient(flags.url);
  printList(output, await listAll((cursor) => client.listUsers({ cursor })), COLUMNS);
};

const add: Action<Flags> = async ({ args: [username = ''], flags, output }) => {
  const client = await signedInClient(flags.url);
  const user = await client.createUser({ username, ...accountOf(flags) });
  output.note(`Added ${user.username}. Their token is shown only this once:`);
  output.result(user, [user.token]);
};

const set: Action<Flags> = async ({ args: [username = ''], flags, output }) => {
  const changes = { ...accountOf(flags), disabled: flags.enable ? false : flags.disable };
  if (Object.values<unknown>(changes).every((value) => value === undefined)) {
    throw new CommandError('USAGE', 'Say what to change. See "strata admin users set --help".');
  }
  const user = await (await signedInClient(flags.url)).updateUser(username, changes);
  output.result(user, tableOf([user], COLUMNS));
};

const withAccountFlags = (command: Command): Command =>
  command
    .argument('<username>')
    .option('--max-file-size <size>', 'the largest file, such as 2GB', parseSize)
    .option('--quota <size>', 'all that they may store', parseSize)
    .option('--no-quota', 'no limit on that')
    .option('--any-type', 'let them upload scripts, programs and other denied types')
    .option('--admin', 'make them an administrator');

const resetTokens: Action<object> = async ({ args: [username = ''], flags, output }) => {
  const client = await signedInClient(flags.url);
  const user = await client.updateUser(username, { resetTokens: true });
  if (user.token === undefined) throw new CommandError('FAILED', 'The server did not reset the tokens.');
  output.note(`All earlier tokens of ${user.username} are revoked. The new one is shown only this once:`);
  output.result(user, [user.token]);
};

export function addUsers(admin: Command): void {
  const users = admin.command('users').description('list, add and change users');
  define(users.command('ls', { isDefault: true }).description('list users'), ['strata admin users'], list);
  define(
    withAccountFlags(users.command('add').description('add a user and print their token')),
    ['strata admin users add sam --quota 50GB --max-file-size 2GB'],
    add,
  );
  define(
    withAccountFlags(users.command('set').description("change a user's plan, or disable them"))
      .option('--no-any-type', 'refuse those types again')
      .option('--no-admin', 'make them an ordinary user')
      .addOption(new Option('--disable', 'refuse their tokens; their files stay').conflicts('enable'))
      .option('--enable', 'accept their tokens again'),
    ['strata admin users set sam --no-quota', 'strata admin users set sam --disable'],
    set,
  );
  define(
    users
      .command('reset-tokens')
      .description("revoke all a user's tokens and print a new one")
      .argument('<username>'),
    ['strata admin users reset-tokens sam'],
    resetTokens,
  );
}
