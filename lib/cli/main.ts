import { Command, CommanderError } from 'commander';
import { addLogin, addLogout } from './accounts/login.ts';
import { addWhoami } from './accounts/whoami.ts';
import { addAdmin } from './admin/admin.ts';
import { addServe } from './admin/serve.ts';
import { withCommonFlags, withExamples } from './command.ts';
import { addDoctor } from './doctor/doctor.ts';
import { EXIT, failureOf } from './failure.ts';
import { addDownload } from './files/download.ts';
import { addExpire } from './files/expire.ts';
import { addInfo } from './files/info.ts';
import { addList } from './files/ls.ts';
import { addRevert } from './files/revert.ts';
import { addRemove } from './files/rm.ts';
import { addVersions } from './files/versions.ts';
import { addFolders } from './folders/folders.ts';
import { addMove } from './folders/mv.ts';
import { addRestore } from './folders/restore.ts';
import { addRewind } from './folders/rewind.ts';
import { addTrash } from './folders/trash.ts';
import { addPull } from './pull/pull.ts';
import { addPush } from './push/push.ts';
import { addRequest, addRequests } from './requests/requests.ts';
import { addSend } from './requests/send.ts';
import { addShare } from './sharing/share.ts';
import { addSuggest } from './sharing/suggest.ts';
import { addSuggestions } from './sharing/suggestions.ts';
import { watchStandardOutput } from './terminal/closedPipe.ts';
import { createOutput } from './terminal/output.ts';
import { addUpload } from './uploads/upload.ts';
import { addUploads } from './uploads/uploads.ts';
import { packageVersion } from './version.ts';

const GROUPS = {
  'Files:': [
    addUpload,
    addDownload,
    addList,
    addInfo,
    addVersions,
    addRevert,
    addShare,
    addSuggest,
    addSuggestions,
    addExpire,
    addRemove,
    addUploads,
  ],
  'Folders and the trash:': [addPush, addPull, addRewind, addFolders, addMove, addTrash, addRestore],
  'Files from other people:': [addRequest, addRequests, addSend],
  'Your account:': [addLogin, addLogout, addWhoami],
  'Running a server:': [addServe, addAdmin, addDoctor],
};

const FOOTER = `
A <file> is an id, a share link, FOLDER/path, or the name of a file in no folder.
A <folder> is an id, a name, its link, or OWNER:NAME for one that is shared with you.
STRATA_URL and STRATA_TOKEN take the place of a saved login.

Exit codes:
  0 done   1 failed   2 bad usage   3 not allowed   4 not found   5 refused
  6 server unavailable   7 damaged in transfer   130 interrupted`;

function buildProgram(): Command {
  const program = new Command('strata')
    .description('File storage and sharing with version history and expiry.')
    .version(packageVersion(), '-V, --version', 'print the version')
    .helpOption('-h, --help', 'show help')
    .helpCommand(false)
    // So that `download --version 2` is the subcommand's.
    .enablePositionalOptions()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, 'strata:')) })
    .exitOverride();
  withExamples(withCommonFlags(program), [
    'strata serve                                 try it on this machine',
    'strata login https://files.example.com',
    'strata upload report.pdf --link-expires 7d',
    'strata push ~/thesis                         store what is new or changed',
    'strata rewind thesis 2h ago',
    'strata upload --help                         more on one command',
  ]).addHelpText('after', FOOTER);
  for (const [heading, commands] of Object.entries(GROUPS)) {
    program.commandsGroup(heading);
    for (const add of commands) add(program);
  }
  return program.commandsGroup('Help:').helpCommand('help [command]', 'show help for a command');
}

export async function main(argv: readonly string[]): Promise<void> {
  watchStandardOutput();
  try {
    await buildProgram().parseAsync(argv);
  } catch (error) {
    const output = createOutput(argv.includes('--json'));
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
