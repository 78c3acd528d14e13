import type { Command } from 'commander';
import type { Problem } from '../../client/node.ts';
import { pages } from '../../client/paging.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { signedInClient } from '../accounts/server.ts';
import { type Action, define, withExamples } from '../command.ts';
import { CommandError, EXIT } from '../failure.ts';
import { parseLink } from '../remote/files.ts';
import { confirmOrStop } from '../terminal/prompt.ts';
import { addUsers } from './users.ts';

const firstToken: Action<{ function: string; region?: string; profile?: string }> = async ({
  flags,
  output,
}) => {
  const { invokeAdminToken } = await import('./adminToken.ts');
  const result = await invokeAdminToken(flags.function, flags);
  output.note(
    `A token for ${result.username}, shown only this once. It replaces the last one made this way.`,
  );
  output.result(result, [result.token]);
};

const takedown: Action<{ yes?: boolean }> = async ({ args: [reference = ''], flags, output }) => {
  const fileId = parseLink(reference)?.fileId ?? reference;
  if (!isId(fileId)) throw new CommandError('USAGE', "Give the file's share link or its id.");
  const client = await signedInClient(flags.url);
  if (!flags.yes)
    await confirmOrStop(
      `Delete the file ${fileId} and all its versions, whoever owns it?`,
      'Nothing was deleted.',
    );
  await client.takeDownFile(fileId);
  output.result({ fileId }, [`Deleted the file ${fileId} and all its versions.`]);
};

const prune: Action<{ dryRun?: boolean }> = async ({ flags, output }) => {
  const client = await signedInClient(flags.url);
  const { dryRun = false } = flags;
  const total = { versions: 0, bytes: 0, uploads: 0, more: true };
  for (;;) {
    const batch = await client.prune({ dryRun });
    total.versions += batch.versions;
    total.bytes += batch.bytes;
    total.uploads += batch.uploads;
    total.more = batch.more;
    // After a batch that removed nothing, as a dry run's never does, the next would be the same again.
    if (!batch.more || dryRun || batch.versions + batch.uploads === 0) break;
  }
  const verb = dryRun ? `Would remove${total.more ? ' at least' : ''}` : 'Removed';
  const versions = `${plural(total.versions, 'expired version')} (${formatSize(total.bytes)})`;
  output.result(total, [`${verb} ${versions} and ${plural(total.uploads, 'abandoned upload')}.`]);
  if (total.more && !dryRun)
    output.note('The rest takes longer than a request may, and is left to the scheduled prune.');
};

const retention: Action<{ apply?: boolean }> = async ({ flags, output }) => {
  const client = await signedInClient(flags.url);
  const total = { dryRun: !flags.apply, versions: 0, expireAtOnce: 0 };
  for await (const batch of pages((cursor) => client.applyRetention({ dryRun: total.dryRun, cursor }))) {
    total.versions += batch.versions;
    total.expireAtOnce += batch.expireAtOnce;
  }
  const versions = plural(total.versions, 'never-expiring version');
  output.result(total, [
    total.dryRun
      ? `${versions} would get an expiry, and ${total.expireAtOnce} of them would be deleted at once.`
      : `${versions} got an expiry, and ${total.expireAtOnce} of them expired at once.`,
  ]);
  if (total.dryRun && total.versions > 0) output.note('Nothing has changed. Add --apply to do it.');
};

const check: Action<{ repair?: boolean }> = async ({ flags, output }) => {
  const client = await signedInClient(flags.url);
  const problems: Problem[] = [];
  let checked = 0;
  for await (const batch of pages((cursor) => client.check({ repair: flags.repair, cursor }))) {
    for (const { kind, subject, detail, repaired } of batch.problems) {
      output.print(`${kind}  ${subject}  ${detail}${repaired ? '  (repaired)' : ''}`);
    }
    problems.push(...batch.problems);
    checked += batch.checked;
  }
  const left = problems.filter((problem) => !problem.repaired).length;
  const found =
    plural(problems.length, 'problem') + (flags.repair ? `, ${problems.length - left} repaired` : '');
  output.result({ checked, problems }, [`Checked ${checked} items and objects: ${found}.`]);
  if (left > 0 && !flags.repair) output.note('Add --repair to mend those that can be mended safely.');
  return left > 0 ? EXIT.failed : EXIT.ok;
};

export function addAdmin(program: Command): void {
  const admin = program.command('admin').description('manage users and storage');
  withExamples(admin, ['strata admin users add sam --quota 50GB', 'strata admin check']);

  define(
    admin
      .command('first-token')
      .description("make a token for the user admin, with the operator's AWS credentials")
      .requiredOption('--function <name>', "the name or ARN of the function, from the stack's outputs")
      .option('--region <region>', "its region (default: the ARN's, or your AWS settings')")
      .option('--profile <name>', 'the AWS profile to use'),
    ['strata admin first-token --function NAME | strata login https://files.example.com'],
    firstToken,
  );
  addUsers(admin);
  define(
    admin
      .command('takedown')
      .description("delete anyone's file for good, without reading it")
      .argument('<file>', 'its share link or id')
      .option('-y, --yes', 'do not ask'),
    ['strata admin takedown https://files.example.com/s/ID/NAME'],
    takedown,
  );
  define(
    admin
      .command('prune')
      .description('remove expired versions and abandoned uploads now')
      .option('--dry-run', 'only count them'),
    ['strata admin prune --dry-run'],
    prune,
  );
  define(
    admin
      .command('retention')
      .description('give never-expiring versions their expiry from the retention curve')
      .option('--apply', 'do it; without this it only counts'),
    ['strata admin retention', 'strata admin retention --apply'],
    retention,
  );
  define(
    admin
      .command('check')
      .description('compare the table with the bucket; exits with 1 if problems remain')
      .option('--repair', 'mend what can be mended safely'),
    ['strata admin check', 'strata admin check --repair'],
    check,
  );
}
