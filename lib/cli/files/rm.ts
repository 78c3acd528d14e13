import type { StrataClient } from '../../client/node.ts';
import { Command, type FlagsOf, signedInClient } from '../command/command.ts';
import { badUsage, EXIT, failureOf } from '../failure.ts';
import { fileIdOf, versionOf } from '../remote/files.ts';
import { findEvenInTrash } from '../remote/trash.ts';
import { reportLink } from '../reports/changes.ts';
import { carryOnIfPipeCloses, output } from '../terminal/output.ts';
import { ask, canPrompt, confirm } from '../terminal/prompt.ts';

const command = new Command('rm')
  .summary('delete files for good, or one version')
  .description('Delete files for good. On a terminal it asks first, and offers the trash instead.')
  .argument('<files...>')
  .flag('--version <version>', 'only this version, by number or id')
  .flag('-y, --yes', 'do not ask')
  .examples('strata rm draft.txt', 'strata rm report.pdf --version 1');

type Flags = FlagsOf<typeof command>;

interface Removed {
  readonly fileId: string;
  readonly versionId?: string;
  readonly toTrash?: true;
  readonly report: string;
}

/** Gives nothing where the user said no. */
type Removal = Promise<Removed | undefined>;

async function removeVersion(
  client: StrataClient,
  reference: string,
  version: string,
  flags: Flags,
): Removal {
  const fileId = await fileIdOf(client, reference);
  const { name } = await client.getMetadata(fileId);
  const { versionId, versionNumber } = await versionOf(client, fileId, version);
  const what = `version ${versionNumber} of ${name}`;
  if (!flags.yes && !(await confirm(`Delete ${what}?`))) return undefined;
  await client.deleteVersion(fileId, versionId);
  return { fileId, versionId, report: `Deleted ${what}.` };
}

async function choose(what: string, inTrash: boolean): Promise<'delete' | 'trash' | undefined> {
  if (!canPrompt()) return 'delete';
  if (inTrash) return (await confirm(`Delete ${what} from the trash, for good?`)) ? 'delete' : undefined;
  const answer = (await ask(`Delete ${what} for good (y), or move it to the trash (t)? [y/t/N]`)).trim();
  if (/^t(rash)?$/i.test(answer)) return 'trash';
  return /^y(es)?$/i.test(answer) ? 'delete' : undefined;
}

async function removeFile(client: StrataClient, reference: string, flags: Flags): Removal {
  const { id: fileId, name, inTrash = false } = await findEvenInTrash(client, reference);
  const what = `${name} and all its versions`;
  const choice = flags.yes ? 'delete' : await choose(what, inTrash);
  if (choice === undefined) return undefined;
  if (choice === 'trash') {
    await client.trashFile(fileId);
    return { fileId, toTrash: true, report: `Moved ${name} to the trash. To undo: strata restore ${fileId}` };
  }
  await client.deleteFile(fileId, { ifTrashed: inTrash || undefined });
  return { fileId, report: `Deleted ${what}.` };
}

export const rm = command.run(async (args, flags) => {
  if (flags.version !== undefined && args.length > 1) {
    throw badUsage('--version takes one file at a time.');
  }
  const client = signedInClient(flags);
  carryOnIfPipeCloses();
  const deleted: object[] = [];
  const trashed: object[] = [];
  let exitCode: number = EXIT.ok;
  for (const reference of args) {
    try {
      const removed = await (flags.version === undefined
        ? removeFile(client, reference, flags)
        : removeVersion(client, reference, flags.version, flags));
      if (!removed) continue;
      output.print(removed.report);
      if (removed.versionId) await reportLink(client, removed.fileId);
      (removed.toTrash ? trashed : deleted).push({ fileId: removed.fileId, versionId: removed.versionId });
    } catch (error) {
      const failure = failureOf(error);
      if (args.length === 1 || failure.code === 'INTERRUPTED') throw error;
      output.warn(`strata: ${reference}: ${failure.message}`, ...(failure.details ?? []));
      exitCode = failure.exitCode;
    }
  }
  output.result({ deleted, ...(trashed.length > 0 && { trashed }) });
  return exitCode;
});
