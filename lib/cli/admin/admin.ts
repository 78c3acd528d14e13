import type { Problem } from '../../client/node.ts';
import { pages } from '../../client/paging.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { Command, signedInClient } from '../command/command.ts';
import { badUsage, EXIT } from '../failure.ts';
import { parseLink } from '../remote/files.ts';
import { output } from '../terminal/output.ts';
import { confirmOrStop } from '../terminal/prompt.ts';
import { users } from './users.ts';

const firstToken = new Command('first-token')
  .description("make a token for the user admin, with the operator's AWS credentials")
  .flag('--function <name>', "the name or ARN of the function, from the stack's outputs", { mandatory: true })
  .flag('--region <region>', "its region (default: the ARN's, or your AWS settings')")
  .flag('--profile <name>', 'the AWS profile to use')
  .examples('strata admin first-token --function NAME | strata login https://files.example.com')
  .run(async (_args, flags) => {
    const { invokeAdminToken } = await import('./adminToken.ts');
    const result = await invokeAdminToken(flags.function ?? '', flags);
    output.note(
      `A token for ${result.username}, shown only this once. It replaces the last one made this way.`,
    );
    output.result(result, [result.token]);
  });

const takedown = new Command('takedown')
  .description("delete anyone's file for good, without reading it")
  .argument('<file>', 'its share link or id')
  .flag('-y, --yes', 'do not ask')
  .examples('strata admin takedown https://files.example.com/s/ID/NAME')
  .run(async ([reference = ''], flags) => {
    const fileId = parseLink(reference)?.fileId ?? reference;
    if (!isId(fileId)) throw badUsage("Give the file's share link or its id.");
    const client = signedInClient(flags);
    const what = `the file ${fileId} and all its versions`;
    if (!flags.yes) await confirmOrStop(`Delete ${what}, whoever owns it?`, 'Nothing was deleted.');
    await client.takeDownFile(fileId);
    output.result({ fileId }, [`Deleted ${what}.`]);
  });

const prune = new Command('prune')
  .description('remove expired versions and abandoned uploads now')
  .flag('--dry-run', 'only count them')
  .examples('strata admin prune --dry-run')
  .runSignedIn(async (client, _args, flags) => {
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
  });

const retention = new Command('retention')
  .description('give never-expiring versions their expiry from the retention curve')
  .flag('--apply', 'do it; without this it only counts')
  .examples('strata admin retention', 'strata admin retention --apply')
  .runSignedIn(async (client, _args, flags) => {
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
  });

const check = new Command('check')
  .description('compare the table with the bucket; exits with 1 if problems remain')
  .flag('--repair', 'mend what can be mended safely')
  .examples('strata admin check', 'strata admin check --repair')
  .runSignedIn(async (client, _args, flags) => {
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
  });

export const admin = new Command('admin')
  .description('manage users and storage')
  .examples('strata admin users add sam --quota 50GB', 'strata admin check')
  .addCommand(firstToken)
  .addCommand(users)
  .addCommand(takedown)
  .addCommand(prune)
  .addCommand(retention)
  .addCommand(check);
