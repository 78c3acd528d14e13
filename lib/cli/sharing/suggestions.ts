import { latestVersionOf } from '../../client/files.ts';
import type { StrataClient, Suggestion } from '../../client/node.ts';
import { formatSize } from '../../wording/figures.ts';
import { outdatedWarning } from '../../wording/sharing.ts';
import { expiryOf, parseWhen, WHEN_HELP } from '../arguments/parse.ts';
import { Command, type FlagsOf, signedInClient } from '../command/command.ts';
import { badUsage, notFound } from '../failure.ts';
import { fileIdOf } from '../remote/files.ts';
import { fileAfterChange, reportNewVersion } from '../reports/changes.ts';
import { type Columns, formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';
import { confirmOrStop } from '../terminal/prompt.ts';

const command = new Command('suggestions')
  .description("list, accept or decline a file's suggestions")
  .argument('<file>')
  .flag('--accept <id>', 'make this one the latest version')
  .flag('--apply-name', "and give the file the suggestion's name")
  .flag('--apply-expiry', 'and delete that version when its author asked')
  .flag('--expires <when>', `or then: ${WHEN_HELP}`, { parse: parseWhen, conflicts: 'applyExpiry' })
  .flag('--decline <id>', 'delete this one, or withdraw your own', { conflicts: 'accept' })
  .flag('-y, --yes', 'do not ask before accepting one that was made on another version')
  .examples(
    'strata suggestions agenda.txt',
    'strata download agenda.txt --suggestion ID -o -',
    'strata suggestions agenda.txt --accept ID',
  );

type Flags = FlagsOf<typeof command>;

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

async function accept(client: StrataClient, fileId: string, flags: Flags): Promise<void> {
  // Read first, so that a version which comes after the warning was decided is a conflict.
  const baseVersion = (await latestVersionOf(client, fileId)).versionNumber;
  const suggestion = (await client.listSuggestions(fileId)).find(({ id }) => id === flags.accept);
  if (!suggestion) {
    throw notFound('The file has no such suggestion. "strata suggestions FILE" lists them.');
  }
  if (suggestion.outdated) {
    output.warn(outdatedWarning(suggestion, baseVersion));
    if (!flags.yes) await confirmOrStop('Accept it all the same?');
  }
  const { applyExpiry, applyName, expires } = flags;
  const terms = { baseVersion, applyExpiry, applyName, ...expiryOf(expires) };
  const made = await client.acceptSuggestion(fileId, suggestion.id, terms);
  const { name } = (await fileAfterChange(client, fileId)) ?? { name: 'the file' };
  output.result(made, [`Accepted as version ${made.versionNumber} of ${name}.`]);
  if (!applyName && suggestion.filename.normalize() !== name.normalize()) {
    output.note(
      `Its author named it ${suggestion.filename}. The file keeps its name, as --apply-name was not given.`,
    );
  }
  if (suggestion.requestedExpiresAt && !applyExpiry) {
    output.note(
      `Its author asked for it to be deleted on ${formatTime(suggestion.requestedExpiresAt)}. That was not applied.`,
    );
  }
  await reportNewVersion(client, made);
}

export const suggestions = command.run(async ([reference = ''], flags) => {
  if (flags.accept === undefined && (flags.applyExpiry || flags.applyName || flags.expires)) {
    throw badUsage('--apply-name, --apply-expiry and --expires go with --accept ID.');
  }
  const client = signedInClient(flags);
  const fileId = await fileIdOf(client, reference);
  if (flags.accept !== undefined) {
    await accept(client, fileId, flags);
  } else if (flags.decline !== undefined) {
    await client.deleteSuggestion(fileId, flags.decline);
    output.result({ fileId, id: flags.decline }, ['The suggestion is deleted.']);
  } else {
    const waiting = await client.listSuggestions(fileId, { password: process.env.STRATA_PASSWORD });
    output.list(waiting, COLUMNS, 'No suggestion is waiting.');
  }
});
