import { inspect } from '../../../checks/inspect.ts';
import { OBJECT_PREFIX } from '../../../contract/environment.ts';
import { ApiError } from '../../../contract/errors.ts';
import type { CheckedBytes } from '../../../model/content.ts';
import type { Intent, Upload, UploadResult } from '../../../model/uploads.ts';
import { assertFitsPlan, assertRoom, forContent } from '../../../rules/quota.ts';
import { newId } from '../../../rules/secrets/ids.ts';
import { type Batch, transactAll } from '../../../store/transact.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { charge } from '../../accounts/profile.ts';
import { settings } from '../../config.ts';
import { scanned } from '../check/scan.ts';
import { addBytes, findUnchanged } from '../commit/bytes.ts';
import { loadContext } from '../context.ts';
import { resultOf } from '../lookUp.ts';
import { assertSenderHasRoom, countReceived } from '../sender.ts';
import { callFor, finishedAtOnce, onlyOnce, type Retry, type UploadCall } from './idempotency.ts';
import { prefetch } from './prefetch.ts';
import { openStaging, type Staging } from './staging.ts';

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

async function addForm(
  work: UnitOfWork,
  { intent, body, bytes }: CheckedForm,
  staging: Staging,
): Promise<Upload> {
  const context = await loadContext(work, intent, bytes.sha256);
  const { payer } = context;
  assertSenderHasRoom(intent, context);
  assertFitsPlan(bytes.size, payer.plan);
  // Were an editor let past a full quota, that would tell them that the owner holds these bytes.
  if (payer.account.username !== intent.uploader && !findUnchanged(intent, context.opened, bytes.sha256))
    assertRoom(payer.usage, forContent(bytes.size), payer.plan);
  const { result, usage, holder } = await addBytes(work, intent, context, bytes);
  work.add(countReceived(intent, context, result, { wasOpen: false }), charge(payer, usage));
  if (holder) await staging.store(work, bytes.objectKey, body, holder);
  return finishedAtOnce(intent, result);
}

async function commitForms(forms: readonly CheckedForm[], begun?: UnitOfWork): Promise<Verdict[]> {
  const staging = openStaging(forms.map(({ bytes }) => bytes.objectKey));
  const batch: Batch<CheckedForm, Verdict> = {
    changes: forms,
    prefetch: (work, waiting) =>
      prefetch(
        work,
        waiting.map(({ call }) => call),
      ),
    decide: (work, form) =>
      onlyOnce(work, form.call, () => addForm(work, form, staging)).then(resultOf, (error: unknown) => {
        work.dropChange();
        return asRefusal(error);
      }),
  };
  // After a failure a commit may have happened, or a PUT be on its way, so the objects wait for prune.
  const verdicts = await transactAll(batch, begun).finally(() => staging.settle());
  await staging.dropAllBut(
    new Set(verdicts.flatMap((verdict) => (verdict instanceof ApiError ? [] : verdict.objectKey))),
  );
  return verdicts;
}

/**
 * Admits bytes that came in the request, as if one form after another. They are checked before they are
 * stored, so a refused file never touches the bucket, and neither does one that its owner already has.
 * A form that has been refused already keeps its place among the verdicts.
 */
export async function admitForms(
  forms: readonly (Form | ApiError)[],
  begun?: UnitOfWork,
): Promise<Verdict[]> {
  const checked = await Promise.all(
    forms.map(async (form) => (form instanceof ApiError ? form : check(form).catch(asRefusal))),
  );
  const passed = checked.flatMap((form) => (form instanceof ApiError ? [] : [form]));
  const verdicts = passed.length > 0 ? await commitForms(passed, begun) : [];
  return checked.flatMap((form) => (form instanceof ApiError ? form : verdicts.splice(0, 1)));
}

export async function admitForm(
  intent: Intent,
  body: Buffer,
  retry: Retry,
  begun?: UnitOfWork,
): Promise<UploadResult> {
  const [verdict] = (await admitForms([{ intent, body, retry }], begun)) as [Verdict];
  if (verdict instanceof ApiError) throw verdict;
  return verdict;
}
