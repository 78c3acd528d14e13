import type { EntriesOptions, GuestFolder, StrataClient } from '../../client/node.ts';
import { readFolderLink } from '../../client/shareLink.ts';
import { LIFETIMES_MS, MINUTE_MS } from '../../contract/limits.ts';
import { lastSegment } from '../../rules/text/paths.ts';
import { clientForLink, unlock } from '../accounts/guest.ts';
import { EXACT, PAST_TIME_HELP } from '../arguments/pastTime.ts';
import { runBulk } from '../bulk/bulk.ts';
import { jobsFlag } from '../bulk/pool.ts';
import { Command, DRY_RUN, type FlagsOf, signedInClient } from '../command/command.ts';
import { badUsage, CommandError } from '../failure.ts';
import { listExisting, relativeTo } from '../remote/entries.ts';
import { resolveTime } from '../remote/history.ts';
import { findRemotePath, type RemotePath } from '../remote/paths.ts';
import { namelessGaps, VERSION_GONE } from '../reports/history.ts';
import { fetchFile } from './fetchFile.ts';
import { openLocalTree } from './localTree.ts';

const command = new Command('pull')
  .summary('download a folder, as it is or as it was')
  .description(
    "Download a folder's files into a directory, which is made if need be. Each is verified, and one that is " +
      'already right is skipped. Nothing is deleted. Run it again to resume.',
  )
  .argument('<folder>', "FOLDER, FOLDER/path for a part of it, or a folder's link, which needs no login")
  .argument('<dir>')
  .flag('--at <time>', `as it was then: ${PAST_TIME_HELP}`)
  .flag(...EXACT)
  .flag('-f, --force', 'replace the files that differ')
  .flag('--password <text>', "the link's password (default: STRATA_PASSWORD, or a prompt)")
  .flag(...jobsFlag())
  .flag(...DRY_RUN)
  .examples(
    'strata pull thesis ~/thesis',
    "strata pull thesis/figures old-figures --at 'yesterday 14:00'",
    'strata pull https://files.example.com/f/ID/photos photos',
  );

type Flags = FlagsOf<typeof command>;

interface OpenedFolder {
  readonly client: StrataClient;
  readonly remote: RemotePath<GuestFolder>;
  readonly password?: string;
}

async function openFolder(reference: string, flags: Flags): Promise<OpenedFolder> {
  const link = readFolderLink(reference);
  if (link) {
    const client = clientForLink(link.origin, flags.url);
    return unlock('folder', flags.password, async (password) => {
      const folder = await client.getFolder(link.folderId, { password });
      return { client, remote: { folder, path: '' }, password };
    });
  }
  if (/^https?:\/\//i.test(reference))
    throw badUsage(
      'A folder\'s link looks like https://HOST/f/ID/NAME. For a file\'s, use "strata download".',
    );
  const client = signedInClient(flags);
  return { client, remote: await findRemotePath(client, reference) };
}

export const pull = command.run(async ([reference = '', root = ''], flags) => {
  const { dryRun = false } = flags;
  if (root === '') throw badUsage('The name of the directory is empty.');
  const { client, remote, password } = await openFolder(reference, flags);
  const folderId = remote.folder.id;
  const at = flags.at === undefined ? undefined : await resolveTime(client, remote.folder, flags.at, flags);

  const urlsGoodUntilMs = Date.now() + LIFETIMES_MS.downloadUrl - MINUTE_MS;
  const query: EntriesOptions = { at, password, urls: !dryRun };
  const listing = await listExisting(client, remote, query);
  const { items, unrecoverable, complete, erased } = listing;
  // A path that is one file leaves no path below it.
  const localPathOf = (path: string): string => relativeTo(remote.path, path) || lastSegment(path);
  const wanted = items.map((entry) => ({ ...entry, path: localPathOf(entry.path), entry }));
  const tree = await openLocalTree(root, dryRun);

  const about = { folderId, at: at ?? null, complete, erased };
  const actions = ['added', 'replaced', 'unchanged'] as const;
  return runBulk({ ...flags, actions, failedAs: 'not written', about }, async (bulk) => {
    const lost = new CommandError('UNRECOVERABLE', VERSION_GONE);
    for (const path of unrecoverable) bulk.fail(localPathOf(path), lost);
    await bulk.each('pulling', wanted, (file, transferring) => {
      const url = Date.now() < urlsGoodUntilMs ? file.url : undefined;
      const download = client.openEntry(folderId, { ...file.entry, url }, { at, password });
      return fetchFile(tree, file, download, flags, transferring);
    });
    const gaps = namelessGaps(listing);
    if (gaps.length > 0) throw new CommandError('UNRECOVERABLE', gaps.join(' '));
  });
});
