import type { FileChanges } from '../../client/node.ts';
import { instantOf, type When } from '../arguments/parse.ts';
import { newPassword, type PasswordFlags } from '../arguments/password.ts';
import { CommandError } from '../failure.ts';

export interface ShareFlags extends PasswordFlags {
  readonly private?: boolean;
  readonly maxDownloads?: number | false;
  readonly linkExpires?: When;
  readonly publish?: boolean;
  readonly suggestions?: boolean;
  readonly with?: string;
  readonly role?: string;
  readonly without?: string;
  readonly name?: string;
}

/** Only a bare `share`, a password, a limit or an end opens the link: no other flag may publish a file. */
export async function changesOf(flags: ShareFlags): Promise<FileChanges> {
  const changes = {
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
  throw new CommandError('USAGE', `${flag} does not apply to ${subject}. Nothing was changed.`);
}
