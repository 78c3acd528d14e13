import { CommanderError } from 'commander';
import { login, logout } from './accounts/login.ts';
import { whoami } from './accounts/whoami.ts';
import { admin } from './admin/admin.ts';
import { serve } from './admin/serve.ts';
import { Command } from './command/command.ts';
import { doctor } from './doctor/doctor.ts';
import { EXIT, failureOf } from './failure.ts';
import { download } from './files/download.ts';
import { expire } from './files/expire.ts';
import { info } from './files/info.ts';
import { ls } from './files/ls.ts';
import { revert } from './files/revert.ts';
import { rm } from './files/rm.ts';
import { versions } from './files/versions.ts';
import { folders } from './folders/folders.ts';
import { mv } from './folders/mv.ts';
import { restore } from './folders/restore.ts';
import { rewind } from './folders/rewind.ts';
import { trash } from './folders/trash.ts';
import { diff } from './history/diff.ts';
import { log } from './history/log.ts';
import { pull } from './pull/pull.ts';
import { push } from './push/push.ts';
import { request, requests } from './requests/requests.ts';
import { send } from './requests/send.ts';
import { share } from './sharing/share.ts';
import { suggest } from './sharing/suggest.ts';
import { suggestions } from './sharing/suggestions.ts';
import { output, watchStandardOutput } from './terminal/output.ts';
import { upload } from './uploads/upload.ts';
import { uploads } from './uploads/uploads.ts';
import { packageVersion } from './version.ts';

const GROUPS = {
  'Files:': [upload, download, ls, info, versions, revert, share, suggest, suggestions, expire, rm, uploads],
  'Folders and the trash:': [push, pull, log, diff, rewind, folders, mv, trash, restore],
  'Files from other people:': [request, requests, send],
  'Your account:': [login, logout, whoami],
  'Running a server:': [serve, admin, doctor],
};

const FOOTER = `
A <file> is an id, a share link, FOLDER/path, or the name of a file in no folder.
A <folder> is an id, a name, its link, or OWNER:NAME for one that is shared with you.
A <time> is one in the past, or a snapshot's name or id from "strata log".
STRATA_URL and STRATA_TOKEN take the place of a saved login.

Exit codes:
  0 done   1 failed   2 bad usage   3 not allowed   4 not found   5 refused
  6 server unavailable   7 damaged in transfer   130 interrupted`;

function buildProgram(): Command {
  const program = new Command('strata')
    .description('File storage and sharing with version history and expiry.')
    .version(packageVersion(), '-V, --version', 'print the version')
    .commonFlags()
    .examples(
      'strata serve                                 try it on this machine',
      'strata login https://files.example.com',
      'strata upload report.pdf --link-expires 7d',
      'strata push ~/thesis                         store what is new or changed',
      'strata log thesis                            who changed what',
      'strata rewind thesis 2h ago',
      'strata upload --help                         more on one command',
    )
    .addHelpText('after', FOOTER);
  for (const [heading, commands] of Object.entries(GROUPS)) {
    program.commandsGroup(heading);
    for (const command of commands) program.addCommand(command);
  }
  return program.commandsGroup('Help:').helpCommand('help [command]', 'show help for a command');
}

export async function main(argv: readonly string[]): Promise<void> {
  watchStandardOutput();
  try {
    await buildProgram().parseAsync(argv);
  } catch (error) {
    output.json = argv.includes('--json');
    // Commander has already printed its help or complaint.
    if (error instanceof CommanderError) {
      if (error.exitCode === EXIT.ok) return;
      output.result({ success: false, error: error.message.replace(/^error: /, ''), code: 'USAGE' });
      process.exitCode = EXIT.usage;
      return;
    }
    const { code, message, details = [], exitCode, outcomeUnknown } = failureOf(error);
    output.warn(`strata: ${message}`, ...details);
    output.result({ success: false, error: [message, ...details].join('\n'), code, outcomeUnknown });
    process.exitCode = exitCode;
  }
}
