import { pipeline } from 'node:stream/promises';
import type { Download } from '../../client/download.ts';
import { createClient, type StrataClient } from '../../client/node.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { lastSegment } from '../../rules/text/paths.ts';
import { formatSize } from '../../wording/figures.ts';
import { clientForLink, unlock } from '../accounts/guest.ts';
import { EXACT, PAST_TIME_HELP } from '../arguments/pastTime.ts';
import { Command, type FlagsOf } from '../command/command.ts';
import { findServer, requireLogin } from '../command/server.ts';
import { saveDownload } from '../disk/saveDownload.ts';
import { badUsage } from '../failure.ts';
import { fileIdOf, parseLink, versionOf } from '../remote/files.ts';
import { interruptible } from '../terminal/interrupt.ts';
import { output } from '../terminal/output.ts';
import { withProgressBar } from '../terminal/progressBar.ts';
import { findPastFile } from './pastFile.ts';

/** A public file needs no login. */
function clientFor(reference: string, urlFlag: string | undefined): StrataClient {
  const link = parseLink(reference);
  if (link) return clientForLink(link.origin, urlFlag);
  const { url, token } = findServer(urlFlag);
  return createClient(url !== undefined && isId(reference) ? { url, token } : requireLogin(urlFlag));
}

const command = new Command('download')
  .summary('download a file or a share link')
  .description('Download a file and verify its SHA-256. An interrupted download resumes when run again.')
  .argument('<file>', 'an id, a name, or a share link from any Strata server')
  .flag('-o, --output <path>', 'a file, a folder, or "-" for standard output')
  .flag('--version <version>', 'an earlier version, by number or id')
  .flag('--suggestion <id>', 'a waiting suggestion, from "strata suggestions"', { conflicts: 'version' })
  .flag('--at <time>', `a folder's file as it was then: ${PAST_TIME_HELP}`, {
    conflicts: ['version', 'suggestion'],
  })
  .flag(...EXACT)
  .flag('-f, --force', 'replace an existing file')
  .flag('--password <text>', "the link's password (default: STRATA_PASSWORD, or a prompt)")
  .examples(
    'strata download report.pdf',
    'strata download report.pdf --version 2 -o report-v2.pdf',
    "strata download thesis/main.tex --at 'yesterday 14:00'",
    'strata download https://files.example.com/s/ID/site.tar.gz -o - | tar xz',
  );

async function open(
  reference: string,
  flags: FlagsOf<typeof command>,
): Promise<{ fileId: string; file: Download }> {
  const client = clientFor(reference, flags.url);
  if (flags.at !== undefined) {
    const { folder, at, entry } = await findPastFile(client, reference, flags.at, flags);
    return {
      fileId: entry.id,
      file: { ...client.openEntry(folder.id, entry, { at }), filename: lastSegment(entry.path) },
    };
  }
  const fileId = await fileIdOf(client, reference);
  const version = flags.version === undefined ? undefined : await versionOf(client, fileId, flags.version);
  const target = { fileId, versionId: version?.versionId, suggestionId: flags.suggestion };
  const file = await unlock('file', flags.password, (password) =>
    client.openDownload({ ...target, password }),
  );
  return { fileId, file };
}

export const download = command.run(async ([reference = ''], flags) => {
  const toStandardOutput = flags.output === '-';
  if (toStandardOutput && output.json) {
    throw badUsage('Standard output can take the file or --json, not both.');
  }
  const { fileId, file } = await open(reference, flags);
  const { filename, size, sha256 } = file;

  if (toStandardOutput) {
    // A bar would mix with the file's text, or with a pager's screen.
    await pipeline(file.read(), process.stdout, { end: false });
    return;
  }
  const path = await interruptible('Interrupted. The download resumes when you run it again.', (signal) =>
    withProgressBar(filename, (onProgress) => saveDownload(file, flags, { signal, onProgress })),
  );
  output.note(`Downloaded ${formatSize(size)}, SHA-256 verified`);
  output.result({ fileId, filename, size, sha256, path }, [path]);
});
