import type { Command } from 'commander';
import { expiryOf, parseWhen, type When, WHEN_HELP } from '../arguments/parse.ts';
import { type Action, define } from '../command.ts';
import { findFile, versionOf } from '../remote/files.ts';
import { reportNewVersion } from '../reports/changes.ts';

const revert: Action<{ expires?: When }> = async ({ args: [file = '', version = ''], flags, output }) => {
  const { client, fileId } = await findFile(flags.url, file);
  const old = await versionOf(client, fileId, version);
  const made = await client.revert(fileId, old.versionId, expiryOf(flags.expires));
  output.result(made, [
    `Version ${made.versionNumber} of ${made.filename} is a copy of version ${old.versionNumber}.`,
  ]);
  await reportNewVersion(client, output, made);
};

export function addRevert(program: Command): void {
  const command = program
    .command('revert')
    .summary('bring back an earlier version')
    .description(
      "Make a new version with an earlier one's name and bytes. No version is lost, and a public link gives the new one.",
    )
    .argument('<file>')
    .argument('<version>', 'its number or id')
    .option('--expires <when>', `when the new version is deleted: ${WHEN_HELP}`, parseWhen);
  define(command, ['strata revert report.pdf 2'], revert);
}
