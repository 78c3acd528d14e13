import { type Command, Option } from 'commander';
import type { Role } from '../../client/node.ts';
import { CommandError } from '../failure.ts';

export interface CollaboratorFlags {
  readonly with?: string;
  readonly role?: string;
  readonly without?: string;
}

export const withCollaborators = (command: Command, roles: readonly Role[], helpOfWith: string): Command =>
  command
    .option('--with <username>', helpOfWith)
    .addOption(
      new Option('--role <role>', 'their role (default: viewer)').choices(
        roles.map((role) => role.toLowerCase()),
      ),
    )
    .option('--without <username>', 'remove a collaborator');

export function refuseLoneRole(flags: CollaboratorFlags): void {
  if (flags.role !== undefined && flags.with === undefined)
    throw new CommandError('USAGE', '--role goes with --with USERNAME.');
}

/** Commander has refused what is no role at all, which leaves one that only a file has. */
export function roleOf<Allowed extends Role>(flags: CollaboratorFlags, roles: readonly Allowed[]): Allowed {
  const role = roles.find((each) => each.toLowerCase() === (flags.role ?? 'viewer'));
  if (role) return role;
  throw new CommandError('USAGE', "A folder's collaborator is a viewer or an editor.");
}
