import type { StrataClient, Uploaded, UploadOptions } from '../../client/node.ts';
import { isRepeatable, startsFile } from '../../client/uploads/settings.ts';
import { readTypedName } from '../../rules/text/names.ts';
import { expiryOf, instantOf, parseCount, parsePassword, parseWhen, WHEN_HELP } from '../arguments/parse.ts';
import { newPassword } from '../arguments/password.ts';
import { Command, type FlagsOf, signedInClient } from '../command/command.ts';
import { badUsage, CommandError, EXIT, failureOf } from '../failure.ts';
import { directoryToFill } from '../remote/ensureFolder.ts';
import { fileIdOf } from '../remote/files.ts';
import { pathBelow } from '../remote/paths.ts';
import { interruptible } from '../terminal/interrupt.ts';
import { carryOnIfPipeCloses, output } from '../terminal/output.ts';
import { formatBar, withProgressBar, withStatusLine } from '../terminal/progressBar.ts';
import { groupsOf } from './groups.ts';
import { type Journal, openJournal } from './journal.ts';
import { nameAdviser, reportUpload } from './report.ts';
import { STANDARD_INPUT, withSource } from './source.ts';

const command = new Command('upload')
  .summary('upload files, or a new version of one')
  .description(
    "Upload files. Prints each one's link if it is public, and otherwise its id.\n\n" +
      'A new file is private, unless --public, a password, --max-downloads or --link-expires makes it public. ' +
      'With --to or --folder, those last three protect the link that the file has, and open none.',
  )
  .argument('[paths...]', 'files; "-" or none reads standard input')
  .flag('--to <file>', 'add a version to this file', { conflicts: ['public', 'domain'] })
  .flag('--folder <folder[/directory]>', 'put it there; a name that exists gets a new version', {
    conflicts: ['to', 'public', 'domain'],
  })
  .flag('--name <name>', 'store it under this name')
  .flag(
    '--expires <when>',
    `when this version is deleted, and with it a file that has no other: ${WHEN_HELP}`,
    parseWhen,
  )
  .flag('--link-expires <when>', 'public, and when the link ends; the file is kept', parseWhen)
  .flag('--public', 'let anyone with the link download it')
  .flag('--private', 'keep the link off; with --to, turn it off', { conflicts: 'public' })
  .flag('--password <text>', 'public, behind this password', parsePassword)
  .flag('--ask-password', 'the same, from a prompt or STRATA_PASSWORD')
  .flag('--max-downloads <count>', 'public, for this many downloads', parseCount)
  .flag('--domain <host>', "the link's host, among the server's custom domains")
  .examples(
    'strata upload notes.txt photos/*.jpg',
    'strata upload report.pdf --link-expires 7d      the link ends in a week',
    'strata upload report.pdf --public --expires 7d  this version is deleted in a week',
    'strata upload contract.pdf --ask-password --max-downloads 1',
    'strata upload report-final.pdf --to report.pdf',
    'strata upload plot.png --folder thesis/figures',
    'pg_dump shop | gzip | strata upload --name shop.sql.gz',
  );

type Flags = FlagsOf<typeof command>;

interface Run {
  readonly client: StrataClient;
  readonly flags: Flags;
  readonly journal: Journal;
}

interface Stored {
  readonly uploaded: Uploaded;
  readonly warning: string | undefined;
}

const INTERRUPTED =
  'Interrupted. Run it again within a day: a large upload resumes, and what has arrived is not stored twice.';

/** The files that are left would meet the same fate. */
const ENDS_ALL = ['INTERRUPTED', 'UNAUTHENTICATED', 'UNREACHABLE'];

/** What holds for every file. With a folder, its `path` is the directory that the files go into. */
async function commonOptions(client: StrataClient, flags: Flags): Promise<UploadOptions> {
  const { maxDownloads, domain, linkExpires } = flags;
  const fileId = flags.to === undefined ? undefined : await fileIdOf(client, flags.to);
  const remote = flags.folder === undefined ? undefined : await directoryToFill(client, flags.folder);
  const password = await newPassword(flags);
  const place = { fileId, folderId: remote?.folder.id, path: remote?.path };
  const common: UploadOptions = { ...place, password, maxDownloads, domain };
  if (flags.private) return { ...common, visibility: 'PRIVATE' };
  const limitsLink = Boolean(password ?? maxDownloads ?? (linkExpires && instantOf(linkExpires)));
  return startsFile(common) && (flags.public || limitsLink) ? { ...common, visibility: 'PUBLIC' } : common;
}

/** The server reads a backslash as a slash, which could make this a version of some other file. */
function pathInFolder(directory: string, filename: string): string {
  if (!filename.includes('\\')) return pathBelow(directory, filename);
  throw new CommandError(
    'UNFIT_NAME',
    'A name in a folder cannot have a backslash. Give another with --name.',
  );
}

/** What an earlier run stored may since have been deleted, replaced, shared or made private. */
async function isCurrent(client: StrataClient, made: Uploaded, common: UploadOptions): Promise<boolean> {
  try {
    const { sha256, visibility } = await client.getMetadata(made.fileId);
    return sha256 === made.sha256 && (!startsFile(common) || visibility === (common.visibility ?? 'PRIVATE'));
  } catch (error) {
    return failureOf(error).exitCode !== EXIT.notFound;
  }
}

function uploadOne(
  { client, flags, journal }: Run,
  path: string,
  common: UploadOptions & { signal: AbortSignal },
): Promise<Stored> {
  const once = journal.enter(path);
  return withSource(path, common.signal, async ({ content, piped, modifiedAt, warningFor }) => {
    const keptName = piped && common.fileId && (await client.getMetadata(common.fileId)).name;
    const filename = flags.name === undefined ? (keptName ?? content.name) : readTypedName(flags.name);
    const options: UploadOptions = {
      ...common,
      ...piped,
      ...expiryOf(flags.expires),
      linkExpiresAt: flags.linkExpires && instantOf(flags.linkExpires),
      path: common.path === undefined ? undefined : pathInFolder(common.path, filename),
      filename,
      modifiedAt,
    };
    const send = (onProgress?: UploadOptions['onProgress']): Promise<Uploaded> =>
      isRepeatable(options)
        ? client.upload(content, { ...options, onProgress })
        : once(
            (idempotencyKey) => client.upload(content, { ...options, onProgress, idempotencyKey }),
            (made) => isCurrent(client, made, common),
          );
    const uploaded = await (common.batch ? send() : withProgressBar(filename, send));
    return { uploaded, warning: warningFor?.(uploaded) };
  });
}

/** Each path's upload has ended by the time that this returns, also after Ctrl-C. */
function uploadGroup(
  run: Run,
  paths: readonly string[],
  common: UploadOptions,
): Promise<{ path: string; outcome: Promise<Stored> }[]> {
  const batch = paths.length > 1;
  return interruptible(INTERRUPTED, (signal) =>
    withStatusLine(async (show) => {
      const options = { ...common, signal, keepPartsOnAbort: true, batch };
      const started = paths.map((path) => ({
        path,
        outcome: uploadOne(run, path, options).catch((error: unknown) => {
          signal.throwIfAborted();
          throw error;
        }),
      }));
      let ended = 0;
      const count = (): void => {
        if (batch) show(`uploading ${formatBar(++ended, paths.length)}  ${ended} of ${paths.length}`);
      };
      await Promise.all(started.map(({ outcome }) => outcome.then(count, count)));
      return started;
    }),
  );
}

function pathsOf(args: readonly string[], flags: Flags): readonly string[] {
  if (args.length === 0 && process.stdin.isTTY) {
    throw badUsage('Name a file to upload, or pipe one in. See "strata upload --help".');
  }
  if (args.length > 1 && (flags.to ?? flags.name) !== undefined) {
    throw badUsage('--to and --name take one file at a time.');
  }
  if (args.filter((path) => path === STANDARD_INPUT).length > 1) {
    throw badUsage('Standard input can be read only once.');
  }
  return args.length === 0 ? [STANDARD_INPUT] : args;
}

export const upload = command.run(async (args, flags) => {
  const paths = pathsOf(args, flags);
  const client = signedInClient(flags);
  const common = await commonOptions(client, flags);
  const { name, expires, linkExpires } = flags;
  // A hash of the password could be guessed at. The server tells another one from the first.
  const settings = { ...common, password: Boolean(common.password), name, expires, linkExpires };
  const journal = openJournal({ url: client.url, ...settings });

  carryOnIfPipeCloses();
  const results: object[] = [];
  let exitCode: number = EXIT.ok;
  for (const group of groupsOf(paths, common)) {
    const adviseIfNameTaken = nameAdviser(client, group.length);
    const causes = new Set<string>();
    for (const { path, outcome } of await uploadGroup({ client, flags, journal }, group, common)) {
      try {
        const { uploaded, warning } = await outcome;
        if (warning) output.warn(`strata: ${path}: ${warning}`);
        results.push(await reportUpload(client, uploaded, common));
        if (startsFile(common)) await adviseIfNameTaken(uploaded, path);
      } catch (error) {
        if (paths.length === 1) throw error;
        const { code, message, outcomeUnknown, ...failure } = failureOf(error);
        if (outcomeUnknown || !(causes.has(code) && ENDS_ALL.includes(code)))
          output.warn(`strata: ${message.startsWith(path) ? '' : `${path}: `}${message}`);
        causes.add(code);
        results.push({ success: false, error: message, code, outcomeUnknown, path });
        exitCode = failure.exitCode;
      }
    }
    if (ENDS_ALL.some((code) => causes.has(code))) break;
  }
  output.result(paths.length === 1 ? results[0] : results);
  if (exitCode === EXIT.ok) journal.clear();
  return exitCode;
});
