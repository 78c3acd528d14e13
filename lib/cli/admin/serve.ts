import type { ServeOptions } from '../../local/hostEnvironment.ts';
import { parsePort, parseRepeated } from '../arguments/parse.ts';
import { Command } from '../command/command.ts';
import { EXIT, failureOf } from '../failure.ts';
import { output } from '../terminal/output.ts';

export const serve = new Command('serve')
  .summary('run Strata on this machine, without AWS')
  .description('Run the whole product on this machine, on loopback only, with its data in a folder.')
  .flag('-p, --port <port>', 'the port (default: PORT, or 3000)', parsePort)
  .flag(
    '--storage-port <port>',
    "the storage's port (default: STRATA_STORAGE_PORT, or a free one)",
    parsePort,
  )
  .flag('--public-url <url>', 'its address behind a proxy or tunnel (default: STRATA_PUBLIC_URL)')
  .flag('--storage-public-url <url>', "the storage's address there (default: STRATA_STORAGE_PUBLIC_URL)")
  .flag('--data-dir <path>', 'the data folder (default: STRATA_DATA_DIR, or .data)')
  .flag('-c, --context <key=value>', 'a stack setting; may be repeated', parseRepeated)
  .examples(
    'strata serve',
    'strata serve --port 8080 --data-dir ~/strata -c retention.enforce=true',
    'strata serve --storage-port 3001 --public-url https://files.example.com \\',
    '  --storage-public-url https://storage.example.com',
  )
  .action(async (flags: ServeOptions) => {
    const local = await import('../../local/serve.ts');
    await local.serve(flags).catch((error: unknown) => {
      // A complaint about the settings has a line for each.
      output.warn(...`strata: ${failureOf(error).message}`.split('\n'));
      process.exitCode = EXIT.failed;
    });
  });
