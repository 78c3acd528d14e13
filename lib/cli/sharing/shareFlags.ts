import type { FileChanges } from '../../client/node.ts';
import { ROLES } from '../../contract/enums.ts';
import { instantOf, parseCount, parsePassword, parseWhen, WHEN_HELP } from '../arguments/parse.ts';
import { newPassword } from '../arguments/password.ts';
import { Command, type FlagsOf } from '../command/command.ts';
import { badUsage } from '../failure.ts';

export const shareCommand = new Command('share')
  .summary('get a link, or share with another user')
  .description(
    'Make a file or a folder public and print its link, or change who can open it.\n\n' +
      'Several files get one link: they are moved into a new folder, or copied there if they are in another.',
  )
  .argument('<things...>', 'a file, a folder, or several files')
  .flag('--name <name>', "with several files, the new folder's name")
  .flag('--private', 'turn the link off')
  .flag('--link-expires <when>', `public, and when the link ends: ${WHEN_HELP}. The file is kept`, parseWhen)
  .flag('--publish', 'give out a latest version that was never published', { conflicts: 'private' })
  .flag('--password <text>', 'public, behind this password', parsePassword)
  .flag('--ask-password', 'the same, from a prompt or STRATA_PASSWORD')
  .flag('--no-password', 'remove the password')
  .flag('--max-downloads <count>', 'public, for this many downloads in all', parseCount)
  .flag('--no-max-downloads', 'remove the limit')
  .flag('--suggestions', 'let any signed-in reader propose new versions; a suggester always may')
  .flag('--no-suggestions', 'stop that')
  .flag('--with <username>', 'add a collaborator; the link stays as it is')
  .flag('--role <role>', 'their role (default: viewer)', { choices: ROLES.map((role) => role.toLowerCase()) })
  .flag('--without <username>', 'remove a collaborator')
  .examples(
    'strata share report.pdf',
    'strata share report.pdf --link-expires 7d',
    'strata share report.pdf --ask-password --max-downloads 3',
    'strata share report.pdf --with sam --role editor',
    'strata share report.pdf --private',
    'strata share photos/ --link-expires 2w      a whole folder',
    'strata share a.jpg b.jpg c.jpg --name Trip  one link for the three',
  );

export type ShareFlags = FlagsOf<typeof shareCommand>;

/** Only a bare `share`, a password, a limit or an end opens the link: no other flag may publish a file. */
export async function changesOf(flags: ShareFlags): Promise<FileChanges> {
  const changes: FileChanges = {
    password: flags.password === false ? null : await newPassword(flags),
    maxDownloads: flags.maxDownloads === false ? null : flags.maxDownloads,
    linkExpiresAt: flags.linkExpires && instantOf(flags.linkExpires),
    allowSuggestions: flags.suggestions,
    publish: flags.publish,
  };
  if (flags.private) return { ...changes, visibility: 'PRIVATE' };
  const bare = [...Object.values(changes), flags.with, flags.without].every((value) => value === undefined);
  const opens = bare || changes.password || changes.maxDownloads || changes.linkExpiresAt;
  return opens ? { ...changes, visibility: 'PUBLIC' } : changes;
}

/** A flag that cannot be applied is refused, since it may be a protection. */
export function refuseFlags(flags: ShareFlags, names: readonly (keyof ShareFlags)[], subject: string): void {
  const given = names.find((name) => flags[name] !== undefined);
  if (given === undefined) return;
  const flag = `--${given.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  throw badUsage(`${flag} does not apply to ${subject}. Nothing was changed.`);
}
