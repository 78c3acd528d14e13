import { pipeline } from 'node:stream/promises';
import { type Command, Option } from 'commander';
import { createClient, type StrataClient } from '../../client/node.ts';
import { isId } from '../../rules/secrets/ids.ts';
import { formatSize } from '../../wording/figures.ts';
import { clientForLink, unlock } from '../accounts/guest.ts';
import { findServer, signedInClient } from '../accounts/server.ts';
import { type Action, define } from '../command.ts';
import { saveDownload } from '../disk/saveDownload.ts';
import { CommandError } from '../failure.ts';
import { fileIdOf, parseLink, versionOf } from '../remote/files.ts';
import { interruptible } from '../terminal/interrupt.ts';
import { withProgressBar } from '../terminal/progressBar.ts';

interface Flags {
  readonly output?: string;
  readonly version?: string;
  readonly suggestion?: string;
  readonly force?: boolean;
  readonly password?: string;
}

/** A public file needs no login. */
async function clientFor(reference: string, urlFlag: string | undefined): Promise<StrataClient> {
  const link = parseLink(reference);
  if (link) return clientForLink(link.origin, urlFlag);
  const { url, token } = await findServer(urlFlag);
  return url !== undefined && isId(reference) ? createClient({ url, token }) : signedInClient(urlFlag);
}

const download: Action<Flags> = async ({ args: [reference = ''], flags, output }) => {
  const toStandardOutput = flags.output === '-';
  if (toStandardOutput && output.json) {
    throw new CommandError('USAGE', 'Standard output can take the file or --json, not both.');
  }
  const client = await clientFor(reference, flags.url);
  const fileId = await fileIdOf(client, reference);
  const version = flags.version === undefined ? undefined : await versionOf(client, fileId, flags.version);
  const target = { fileId, versionId: version?.versionId, suggestionId: flags.suggestion };
  const file = await unlock('file', flags.password, (password) =>
    client.openDownload({ ...target, password }),
  );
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
};

export function addDownload(program: Command): void {
  const command = program
    .command('download')
    .summary('download a file or a share link')
    .description('Download a file and verify its SHA-256. An interrupted download resumes when run again.')
    .argument('<file>', 'an id, a name, or a share link from any Strata server')
    .option('-o, --output <path>', 'a file, a folder, or "-" for standard output')
    .option('--version <version>', 'an earlier version, by number or id')
    .addOption(
      new Option('--suggestion <id>', 'a waiting suggestion, from "strata suggestions"').conflicts('version'),
    )
    .option('-f, --force', 'replace an existing file')
    .option('--password <text>', "the link's password (default: STRATA_PASSWORD, or a prompt)");
  define(
    command,
    [
      'strata download report.pdf',
      'strata download report.pdf --version 2 -o report-v2.pdf',
      'strata download https://files.example.com/s/ID/site.tar.gz -o - | tar xz',
    ],
    download,
  );
}
