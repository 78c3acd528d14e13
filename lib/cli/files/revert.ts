import { expiryOf, parseWhen, WHEN_HELP } from '../arguments/parse.ts';
import { Command } from '../command/command.ts';
import { fileIdOf, versionOf } from '../remote/files.ts';
import { reportNewVersion } from '../reports/changes.ts';
import { output } from '../terminal/output.ts';

export const revert = new Command('revert')
  .summary('bring back an earlier version')
  .description(
    "Make a new version with an earlier one's name and bytes. No version is lost, and a public link gives the new one.",
  )
  .argument('<file>')
  .argument('<version>', 'its number or id')
  .flag('--expires <when>', `when the new version is deleted: ${WHEN_HELP}`, parseWhen)
  .examples('strata revert report.pdf 2')
  .runSignedIn(async (client, [file = '', version = ''], flags) => {
    const fileId = await fileIdOf(client, file);
    const old = await versionOf(client, fileId, version);
    const made = await client.revert(fileId, old.versionId, expiryOf(flags.expires));
    output.result(made, [
      `Version ${made.versionNumber} of ${made.filename} is a copy of version ${old.versionNumber}.`,
    ]);
    await reportNewVersion(client, made);
  });
