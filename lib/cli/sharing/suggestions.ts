import { type Command, Option } from 'commander';
import { latestVersionOf } from '../../client/files.ts';
import type { StrataClient, Suggestion } from '../../client/node.ts';
import { formatSize } from '../../wording/figures.ts';
import { outdatedWarning } from '../../wording/sharing.ts';
import { expiryOf, parseWhen, type When, WHEN_HELP } from '../arguments/parse.ts';
import { type Action, define } from '../command.ts';
import { CommandError } from '../failure.ts';
import { findFile } from '../remote/files.ts';
import { reportNewVersion } from '../reports/changes.ts';
import { formatTime } from '../terminal/format.ts';
import { type Columns, printList } from '../terminal/listing.ts';
import type { Output } from '../terminal/output.ts';
import { confirmOrStop } from '../terminal/prompt.ts';

interface Flags {
  readonly accept?: string;
  readonly decline?: string;
  readonly applyExpiry?: boolean;
  readonly applyName?: boolean;
  readonly expires?: When;
  readonly yes?: boolean;
}

const COLUMNS: Columns<Suggestion> = {
  ID: (suggestion) => suggestion.id,
  BY: (suggestion) => suggestion.author,
  NAME: (suggestion) => suggestion.filename,
  SIZE: (suggestion) => formatSize(suggestion.size),
  'MADE ON': ({ baseVersion, outdated }) =>
    (baseVersion === null ? '-' : `version ${baseVersion}`) + (outdated ? ', outdated' : ''),
  'ASKS DELETION ON': ({ requestedExpiresAt }) => (requestedExpiresAt ? formatTime(requestedExpiresAt) : '-'),
  MESSAGE: (suggestion) => suggestion.message ?? '',
};

async function accept(client: StrataClient, output: Output, fileId: string, flags: Flags): Promise<void> {
  // Read first, so that a version which comes after the warning was decided is a conflict.
  const baseVersion = (await latestVersionOf(client, fileId)).versionNumber;
  const suggestion = (await client.listSuggestions(fileId)).find(({ id }) => id === flags.accept);
  if (!suggestion) {
    throw new CommandError(
      'NOT_FOUND',
      'The file has no such suggestion. "strata suggestions FILE" lists them.',
    );
  }
  if (suggestion.outdated) {
    output.warn(outdatedWarning(suggestion, baseVersion));
    if (!flags.yes) await confirmOrStop('Accept it all the same?', 'Nothing was changed.');
  }
  const { applyExpiry, applyName, expires } = flags;
  const made = await client.acceptSuggestion(fileId, suggestion.id, {
    baseVersion,
    applyExpiry,
    applyName,
    ...expiryOf(expires),
  });
  output.result(made, [`Accepted as version ${made.versionNumber} of ${made.filename}.`]);
  if (suggestion.filename.normalize() !== made.filename.normalize()) {
    output.note(
      `Its author named it ${suggestion.filename}. The file keeps its name, as --apply-name was not given.`,
    );
  }
  if (suggestion.requestedExpiresAt && !applyExpiry) {
    output.note(
      `Its author asked for it to be deleted on ${formatTime(suggestion.requestedExpiresAt)}. That was not applied.`,
    );
  }
  await reportNewVersion(client, output, made);
}

const suggestions: Action<Flags> = async ({ args: [reference = ''], flags, output }) => {
  if (flags.accept === undefined && (flags.applyExpiry || flags.applyName || flags.expires)) {
    throw new CommandError('USAGE', '--apply-name, --apply-expiry and --expires go with --accept ID.');
  }
  const { client, fileId } = await findFile(flags.url, reference);
  if (flags.accept !== undefined) {
    await accept(client, output, fileId, flags);
  } else if (flags.decline !== undefined) {
    await client.deleteSuggestion(fileId, flags.decline);
    output.result({ fileId, id: flags.decline }, ['The suggestion is deleted.']);
  } else {
    const waiting = await client.listSuggestions(fileId, { password: process.env.STRATA_PASSWORD });
    printList(output, waiting, COLUMNS, 'No suggestion is waiting.');
  }
};

export function addSuggestions(program: Command): void {
  const command = program
    .command('suggestions')
    .description("list, accept or decline a file's suggestions")
    .argument('<file>')
    .option('--accept <id>', 'make this one the latest version')
    .option('--apply-name', "and give the file the suggestion's name")
    .option('--apply-expiry', 'and delete that version when its author asked')
    .addOption(
      new Option('--expires <when>', `or then: ${WHEN_HELP}`).argParser(parseWhen).conflicts('applyExpiry'),
    )
    .addOption(new Option('--decline <id>', 'delete this one, or withdraw your own').conflicts('accept'))
    .option('-y, --yes', 'do not ask before accepting one that was made on another version');
  define(
    command,
    [
      'strata suggestions agenda.txt',
      'strata download agenda.txt --suggestion ID -o -',
      'strata suggestions agenda.txt --accept ID',
    ],
    suggestions,
  );
}
