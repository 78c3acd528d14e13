import type { StrataClient } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { randomKey } from '../../client/transport/headers.ts';
import { plural } from '../../wording/figures.ts';
import { Command } from '../command/command.ts';
import type { Login } from '../command/savedLogin.ts';
import { requireLogin } from '../command/server.ts';
import { EXIT, failureOf } from '../failure.ts';
import { interruptible } from '../terminal/interrupt.ts';
import { output } from '../terminal/output.ts';
import { BUCKET_CHECKS } from './bucketChecks.ts';
import { GATEWAY_CHECKS } from './gatewayChecks.ts';
import { type Check, createProbe } from './probe.ts';

interface Finding {
  readonly outcome: 'ok' | 'fail' | 'unknown';
  readonly check: string;
  readonly detail?: string;
}

const INDENT = 9;

const UNOBSERVABLE: readonly Finding[] = [
  {
    outcome: 'unknown',
    check: "The account's Lambda concurrency quota",
    detail: 'run "aws lambda get-account-settings"; a new account has 10',
  },
  {
    outcome: 'unknown',
    check: 'How long S3 itself accepts a repeated completion',
    detail: "a repeat is answered from Strata's own record",
  },
];

async function removeAll(client: StrataClient, filename: string): Promise<string> {
  const uploads = (await client.listUploads()).filter((upload) => upload.filename === filename);
  for (const { uploadId } of uploads) await client.cancelUpload(uploadId);
  const rows = await listAll((cursor) => client.listFiles({ q: filename, cursor }));
  for (const { fileId } of rows) await client.deleteFile(fileId);
  return `${plural(rows.length, 'file')} and ${plural(uploads.length, 'open upload')}`;
}

function print({ outcome, check, detail }: Finding): void {
  output.print((outcome === 'fail' ? 'FAIL' : outcome).padEnd(INDENT) + check);
  if (detail) output.print(`${' '.repeat(INDENT)}- ${detail}`);
}

async function runDoctor(login: Login, signal: AbortSignal): Promise<Finding[]> {
  const filename = `strata doctor – é 履歴 ${randomKey()}.bin`;
  const probe = createProbe(login, { filename, expires: 1 }, signal);
  // A wrong address or token is the caller's fault, and no finding.
  await probe.client.me();

  const findings: Finding[] = [];
  const record = (finding: Finding): void => {
    findings.push(finding);
    print(finding);
  };
  const attempt = async (check: string, run: Check): Promise<Finding> => {
    try {
      return { outcome: 'ok', check, detail: (await run(probe)) ?? undefined };
    } catch (error) {
      return { outcome: 'fail', check, detail: failureOf(error).message };
    }
  };

  for (const [check, run] of Object.entries({ ...GATEWAY_CHECKS, ...BUCKET_CHECKS })) {
    const finding = await attempt(check, run);
    if (signal.aborted) break;
    record(finding);
  }
  record(await attempt('The test files are removed', () => removeAll(probe.client, filename)));
  signal.throwIfAborted();
  UNOBSERVABLE.forEach(record);
  return findings;
}

export const doctor = new Command('doctor')
  .summary('test a deployment')
  .description('Test a deployment with a few small files, and delete them. Exits with 1 if a check fails.')
  .examples('strata doctor')
  .run(async (_args, flags) => {
    const login = requireLogin(flags.url);
    const findings = await interruptible('Interrupted.', (signal) => runDoctor(login, signal));
    const count = (outcome: Finding['outcome']): number =>
      findings.filter((finding) => finding.outcome === outcome).length;
    output.result({ ok: count('fail') === 0, findings }, [
      '',
      `${count('ok')} passed, ${count('fail')} failed, ${count('unknown')} could not be observed.`,
    ]);
    return count('fail') === 0 ? EXIT.ok : EXIT.failed;
  });
