import type { Command } from 'commander';
import type { ServeOptions } from '../../local/serve.ts';
import { parsePort } from '../arguments/parse.ts';
import { withExamples } from '../command.ts';
import { EXIT, failureOf } from '../failure.ts';
import { createOutput } from '../terminal/output.ts';

export function addServe(program: Command): void {
  const command = program
    .command('serve')
    .summary('run Strata on this machine, without AWS')
    .description('Run the whole product on this machine, on loopback only, with its data in a folder.')
    .option('-p, --port <port>', 'the port (default: PORT, or 3000)', parsePort)
    .option(
      '--storage-port <port>',
      "the storage's port (default: STRATA_STORAGE_PORT, or a free one)",
      parsePort,
    )
    .option('--public-url <url>', 'its address behind a proxy or tunnel (default: STRATA_PUBLIC_URL)')
    .option('--storage-public-url <url>', "the storage's address there (default: STRATA_STORAGE_PUBLIC_URL)")
    .option('--data-dir <path>', 'the data folder (default: STRATA_DATA_DIR, or .data)')
    .option(
      '-c, --context <key=value>',
      'a stack setting; may be repeated',
      (setting: string, earlier?: string[]) => [...(earlier ?? []), setting],
    )
    .action(async (flags: ServeOptions) => {
      const { serve } = await import('../../local/serve.ts');
      await serve(flags).catch((error: unknown) => {
        // A complaint about the settings has a line for each.
        createOutput(false).warn(...`strata: ${failureOf(error).message}`.split('\n'));
        process.exitCode = EXIT.failed;
      });
    });
  withExamples(command, [
    'strata serve',
    'strata serve --port 8080 --data-dir ~/strata -c retention.enforce=true',
    'strata serve --storage-port 3001 --public-url https://files.example.com \\',
    '  --storage-public-url https://storage.example.com',
  ]);
}
