import { inspect } from '../../../checks/inspect.ts';
import { OBJECT_PREFIX } from '../../../contract/environment.ts';
import { ApiError } from '../../../contract/errors.ts';
import type { CheckedBytes } from '../../../model/content.ts';
import type { Intent, Upload, UploadResult } from '../../../model/uploads.ts';
import { newId } from '../../../rules/ids.ts';
import { heldObject } from '../../../rules/objects.ts';
import { assertFitsPlan, assertRoom, forContent } from '../../../rules/quota.ts';
import { commitTogether, type Plan } from '../../../store/together.ts';
import { replace } from '../../../store/write.ts';
import { charge } from '../../accounts/profile.ts';
import { settings } from '../../config.ts';
import { scanned } from '../check/scan.ts';
import { findUnchanged, planCommit } from '../commit/plan.ts';
import { findDestination } from '../destination.ts';
import { resultOf } from '../lookUp.ts';
import { assertSenderHasRoom, countArrival } from '../sender.ts';
import { type Drafts, openDrafts } from './drafts.ts';
import { callFor, finishedAtOnce, planOnce, type Retry, type UploadCall } from './idempotency.ts';
import { readAhead } from './readAhead.ts';

export interface Form {
  readonly intent: Intent;
  readonly body: Buffer;
  readonly retry: Retry;
}

interface CheckedForm extends Form {
  readonly bytes: CheckedBytes;
  readonly call: UploadCall;
}

export type Verdict = UploadResult | ApiError;

/** For `catch`: a refusal concerns one file, and any other failure the whole request. */
export function asRefusal(error: unknown): ApiError {
  if (error instanceof ApiError && error.code !== 'BUSY') return error;
  throw error;
}

async function check(form: Form): Promise<CheckedForm> {
  const { intent, body, retry } = form;
  const fetchRange = (start: number, end: number): Promise<Buffer> =>
    Promise.resolve(body.subarray(start, end));
  const source = { size: body.length, chunks: [body], fetchRange };
  const bytes = await scanned(await inspect(intent, OBJECT_PREFIX.form + newId(), source, settings().zip));
  const call = { ...callFor(`form ${bytes.sha256}`, intent, retry), sha256: bytes.sha256 };
  return { ...form, bytes, call };
}

async function planForm({ intent, body, bytes }: CheckedForm, drafts: Drafts): Promise<Plan<Upload>> {
  const destination = await findDestination(intent, bytes.sha256);
  const { payer } = destination;
  assertSenderHasRoom(intent, destination);
  assertFitsPlan(bytes.size, payer.plan);
  // Were an editor let past a full quota, that would tell them that the owner holds these bytes.
  if (payer.account.username !== intent.uploader && !findUnchanged(intent, destination.landing, bytes.sha256))
    assertRoom(payer.usage, forContent(bytes.size), payer.plan);
  const { result, writes, usage, holder } = await planCommit(intent, destination, bytes);
  writes.push(...countArrival(intent, destination, result, { wasOpen: false }), ...charge(payer, usage));
  const upload = finishedAtOnce(intent, result);
  if (!holder) return { result: upload, writes };
  const { record, ready } = await drafts.store(bytes.objectKey, body);
  return { result: upload, writes: [...writes, replace(record, heldObject(bytes.objectKey, holder))], ready };
}

async function commitForms(forms: readonly CheckedForm[]): Promise<Verdict[]> {
  const drafts = openDrafts(forms.map(({ bytes }) => bytes.objectKey));
  // After a failure a commit may have happened, or a PUT be on its way, so the drafts wait for prune.
  const verdicts = await commitTogether<CheckedForm, Verdict>({
    changes: forms,
    readAhead: (waiting) => readAhead(waiting.map(({ call }) => call)),
    plan: (form) =>
      planOnce(form.call, () => planForm(form, drafts)).then(
        (plan) => ({ ...plan, result: resultOf(plan.result) }),
        (error: unknown) => ({ result: asRefusal(error), writes: [] }),
      ),
  }).finally(() => drafts.settle());
  await drafts.dropAllBut(
    new Set(verdicts.flatMap((verdict) => (verdict instanceof ApiError ? [] : verdict.objectKey))),
  );
  return verdicts;
}

/**
 * Admits bytes that came in the request, as if one form after another. They are checked before they are
 * stored, so a refused file never touches the bucket, and neither does one that its owner already has.
 * A form that has been refused already keeps its place among the verdicts.
 */
export async function admitForms(forms: readonly (Form | ApiError)[]): Promise<Verdict[]> {
  const checked = await Promise.all(
    forms.map(async (form) => (form instanceof ApiError ? form : check(form).catch(asRefusal))),
  );
  const passed = checked.flatMap((form) => (form instanceof ApiError ? [] : [form]));
  const verdicts = passed.length > 0 ? await commitForms(passed) : [];
  return checked.flatMap((form) => (form instanceof ApiError ? form : verdicts.splice(0, 1)));
}

export async function admitForm(intent: Intent, body: Buffer, retry: Retry): Promise<UploadResult> {
  const [verdict] = (await admitForms([{ intent, body, retry }])) as [Verdict];
  if (verdict instanceof ApiError) throw verdict;
  return verdict;
}
