import { ApiError } from '../../contract/errors.ts';
import type { Account, Usage } from '../../model/accounts.ts';
import type { Content } from '../../model/content.ts';
import { type Intent, startsFile, uploaderOf } from '../../model/uploads.ts';
import { REQUEST_CLOSED } from '../../rules/requests.ts';
import type { Stored } from '../../store/items.ts';
import { type Key, keys } from '../../store/keys.ts';
import { getMany } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { loadProfile, type Profile, profileAmong } from '../accounts/profile.ts';
import { assertMayWriteTo, type OpenedTarget, openTarget } from './target.ts';

export interface UploadContext {
  /** Absent where the upload starts a file in no folder. */
  readonly opened: OpenedTarget | undefined;
  /** Whose plan and quota apply: the file's owner's, or a suggestion's author's. */
  readonly payer: Profile;
  /** The payer's copy of the same bytes. */
  readonly known: Stored<Content> | undefined;
}

/** A sender has no account, and uploads on that of whoever asked. */
export const accountOf = ({ uploader, target }: Pick<Intent, 'uploader' | 'target'>): string =>
  target.type === 'request' ? target.owner : uploader;

/** An upload can outlive the token that opened it. */
function assertStillAllowed({ anyType, target }: Intent, { account }: Profile): void {
  if (account.disabled)
    throw new ApiError(
      'FORBIDDEN',
      target.type === 'request' ? REQUEST_CLOSED : "This upload's user has been disabled.",
    );
  if (anyType && !account.anyType)
    throw new ApiError(
      'FORBIDDEN',
      'This upload began under anyType, which its user has since lost. Start it again.',
    );
}

/** Throws the refusal that the upload's commit would meet for want of a right. */
export async function assertMayUpload(intent: Intent): Promise<void> {
  const { target } = intent;
  const [profile] = await Promise.all([
    loadProfile(accountOf(intent)),
    startsFile(target) ? undefined : assertMayWriteTo(uploaderOf(intent), target),
  ]);
  assertStillAllowed(intent, profile);
}

export const payerKeys = (username: string, sha256: string | null): Key<Account | Usage | Content>[] => [
  keys.account(username),
  keys.usage(username),
  ...(sha256 === null ? [] : [keys.content(username, sha256)]),
];

async function loadPayer(
  work: UnitOfWork,
  username: string,
  sha256: string | null,
): Promise<Omit<UploadContext, 'opened'>> {
  const found = await getMany(payerKeys(username, sha256), work);
  return {
    payer: profileAmong(found.filter((item) => item.kind !== 'content')),
    known: found.find((item) => item.kind === 'content'),
  };
}

/** Judges the uploader's rights as they are now. Runs when an upload opens, and again at its commit. */
export async function loadContext(
  work: UnitOfWork,
  intent: Intent,
  sha256: string | null,
): Promise<UploadContext> {
  const { target } = intent;
  const [opened, own] = await Promise.all([
    startsFile(target) ? undefined : openTarget(work, uploaderOf(intent), target),
    loadPayer(work, accountOf(intent), target.type === 'suggestion' ? null : sha256),
  ]);
  assertStillAllowed(intent, own.payer);
  const isEditor = target.type !== 'suggestion' && opened?.role === 'EDITOR';
  return { opened, ...(isEditor ? await loadPayer(work, opened.file.owner, sha256) : own) };
}
