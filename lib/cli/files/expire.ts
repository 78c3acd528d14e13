import type { FileInfo, StrataClient, VersionExpiry } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { expiryOf, instantOf, parseWhen, WHEN_HELP } from '../arguments/parse.ts';
import { Command } from '../command/command.ts';
import { fileIdOf, versionOf } from '../remote/files.ts';
import { reportLink } from '../reports/changes.ts';
import { deletionOf, summaryOf } from '../reports/files.ts';
import { formatTime } from '../terminal/format.ts';
import { output } from '../terminal/output.ts';

const VERSIONS_NAMED = 10;

const deletionOfVersion = ({ versionNumber, expiresAt, endsAt }: VersionExpiry['latestVersion']): string =>
  deletionOf(`Version ${versionNumber}${endsAt === expiresAt ? '' : ', with the whole file,'}`, endsAt);

/** A version's own countdown goes on, whatever the file's says. */
async function soonerDeletions(client: StrataClient, { id, expiresAt }: FileInfo): Promise<string[]> {
  const seeAll = `see "strata versions ${id}".`;
  // The change has been made by now, so this must not fail the command.
  const versions = await listAll((cursor) => client.listVersions(id, { order: 'desc', cursor })).catch(
    () => undefined,
  );
  if (!versions) return [`But a version may be deleted sooner: ${seeAll}`];
  const lines = versions
    .filter(({ endsAt }) => endsAt !== expiresAt)
    .map(
      ({ versionNumber, endsAt }) =>
        `But version ${versionNumber} is deleted on ${formatTime(endsAt)}. To stop that: strata expire ${id} never --version ${versionNumber}`,
    );
  const rest = lines.length - VERSIONS_NAMED;
  return rest > 0 ? [...lines.slice(0, VERSIONS_NAMED), `… and ${rest} more: ${seeAll}`] : lines;
}

export const expire = new Command('expire')
  .description('set when a file or one version is deleted, or when its link ends')
  .argument('<file>')
  .argument('<when>', WHEN_HELP, parseWhen)
  .flag('--latest', 'delete only its latest version then; earlier ones stay')
  .flag('--version <version>', 'delete only this version then, by its number or id', { conflicts: 'latest' })
  .flag('--link', 'end its link then, and delete nothing', { conflicts: ['latest', 'version'] })
  .examples(
    'strata expire report.pdf 30d',
    'strata expire report.pdf 2031-03-05 --link',
    'strata expire report.pdf never',
    'strata expire report.pdf never --version 1',
  )
  .runSignedIn(async (client, [reference = '', text = ''], flags) => {
    const fileId = await fileIdOf(client, reference);
    const when = parseWhen(text);
    if (flags.link) {
      const file = await client.updateFile(fileId, { linkExpiresAt: instantOf(when) });
      output.result(file, [summaryOf(file)]);
      return;
    }
    if (flags.latest) {
      const changed = await client.setVersionExpiry(fileId, instantOf(when));
      output.result(changed, [deletionOfVersion(changed.latestVersion)]);
    } else if (flags.version !== undefined) {
      const { versionId } = await versionOf(client, fileId, flags.version);
      const changed = await client.updateVersion(fileId, versionId, { expiresAt: instantOf(when) });
      output.result(changed, [deletionOfVersion(changed)]);
    } else {
      const file = await client.updateFile(fileId, expiryOf(when));
      const sooner = output.json ? [] : await soonerDeletions(client, file);
      output.result(file, [deletionOf(file.name, file.expiresAt), ...sooner]);
    }
    await reportLink(client, fileId);
  });
