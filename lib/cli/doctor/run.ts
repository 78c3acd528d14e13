import type { StrataClient } from '../../client/node.ts';
import { listAll } from '../../client/paging.ts';
import { randomKey } from '../../client/transport/headers.ts';
import { plural } from '../../wording/figures.ts';
import type { Login } from '../accounts/savedLogin.ts';
import { failureOf } from '../failure.ts';
import { BUCKET_CHECKS } from './bucketChecks.ts';
import { GATEWAY_CHECKS } from './gatewayChecks.ts';
import { type Check, createProbe } from './probe.ts';

export interface Finding {
  readonly outcome: 'ok' | 'fail' | 'unknown';
  readonly check: string;
  readonly detail?: string;
}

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

export async function runDoctor(
  login: Login,
  signal: AbortSignal,
  onFinding: (finding: Finding) => void,
): Promise<Finding[]> {
  const filename = `strata doctor – é 履歴 ${randomKey()}.bin`;
  const probe = createProbe(login, { filename, expires: 1 }, signal);
  // A wrong address or token is the caller's fault, and no finding.
  await probe.client.me();

  const findings: Finding[] = [];
  const record = (finding: Finding): void => {
    findings.push(finding);
    onFinding(finding);
  };
  const attempt = async (check: Check): Promise<Finding> => {
    try {
      return { outcome: 'ok', check: check.title, detail: (await check.run(probe)) ?? undefined };
    } catch (error) {
      return { outcome: 'fail', check: check.title, detail: failureOf(error).message };
    }
  };

  for (const check of [...GATEWAY_CHECKS, ...BUCKET_CHECKS]) {
    const finding = await attempt(check);
    if (signal.aborted) break;
    record(finding);
  }
  record(
    await attempt({ title: 'The test files are removed', run: () => removeAll(probe.client, filename) }),
  );
  signal.throwIfAborted();
  UNOBSERVABLE.forEach(record);
  return findings;
}
