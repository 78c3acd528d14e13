import type { NewUserRequest, UserChanges } from '../../contract/admin/requests.ts';
import type { AdminTokenResult, Plan } from '../../contract/environment.ts';
import { ApiError, notFound } from '../../contract/errors.ts';
import { GB, USERNAME_PATTERN } from '../../contract/limits.ts';
import type { PageQuery } from '../../contract/paging.ts';
import type { Account, Counters, Usage } from '../../model/accounts.ts';
import type { Page } from '../../rules/paging.ts';
import { NO_USAGE } from '../../rules/quota.ts';
import { keys, ranges } from '../../store/keys.ts';
import { readPage } from '../../store/page.ts';
import { get, getMany } from '../../store/read.ts';
import { transact } from '../../store/transact.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { create } from '../../store/write.ts';
import { loadProfile, type Profile, profileAmong } from '../accounts/profile.ts';
import { issueToken, saveAccount } from '../accounts/tokens.ts';

const FIRST_ADMIN = { username: 'admin', plan: { maxFileSize: 10 * GB, quota: null } };
const MIN_TOKEN_LENGTH = 32;

function openAccount(
  work: UnitOfWork,
  fields: Pick<Account, 'username' | 'admin' | 'anyType' | 'plan' | 'tokens'>,
): Account {
  const { username } = fields;
  const account: Account = { kind: 'account', disabled: false, createdAtMs: Date.now(), ...fields };
  const others = [create({ kind: 'usage', username, ...NO_USAGE }), create({ kind: 'directory', username })];
  work.add(saveAccount(undefined, account), others);
  return account;
}

function changedPlan(
  plan: Partial<Plan>,
  { maxFileSize = plan.maxFileSize, quota = plan.quota }: UserChanges,
): Partial<Plan> {
  return { maxFileSize, quota };
}

/** Made from what was written: a read that failed after the commit would lose the token, which is shown once. */
export interface ChangedUser {
  readonly account: Account;
  readonly usage: Counters;
  readonly token: string | undefined;
}

export function createUser(request: NewUserRequest): Promise<ChangedUser & { token: string }> {
  const { username, admin = false, anyType } = request;
  return transact(async (work) => {
    if (await get(keys.account(username))) {
      throw new ApiError('USERNAME_TAKEN', `The username ${username} is taken. Choose another.`);
    }
    const { entry, secret } = issueToken('first');
    const account = openAccount(work, {
      username,
      admin,
      anyType,
      plan: changedPlan({}, request),
      tokens: [entry],
    });
    return { account, usage: NO_USAGE, token: secret };
  });
}

export function updateUser(caller: string, username: string, changes: UserChanges): Promise<ChangedUser> {
  return transact(async (work) => {
    if (!USERNAME_PATTERN.test(username)) throw notFound('user');
    const { account: old, usage } = await loadProfile(username);
    const { admin = old.admin, disabled = old.disabled, anyType = old.anyType } = changes;
    if (old.username === caller && (disabled || !admin)) {
      throw new ApiError('FORBIDDEN', 'You cannot disable or demote yourself. Another admin can.');
    }
    const issued = changes.resetTokens ? issueToken('reset') : undefined;
    const tokens = issued ? [issued.entry] : old.tokens;
    const account = { ...old, admin, disabled, anyType, plan: changedPlan(old.plan, changes), tokens };
    work.add(saveAccount(old, account));
    return { account, usage, token: issued?.secret };
  });
}

export async function listUsers(query: PageQuery): Promise<Page<Profile>> {
  const { rows, nextCursor } = await readPage(ranges.directory(), { ...query, position: USERNAME_PATTERN });
  const entities = await getMany<Account | Usage>(
    rows.flatMap(({ username }) => [keys.account(username), keys.usage(username)]),
  );
  const profiles = rows
    .map(({ username }) => entities.filter((entity) => entity.username === username))
    // A user who is being made may have only one of the two items yet.
    .filter((own) => own.length === 2)
    .map(profileAmong);
  return { rows: profiles, nextCursor };
}

/** Makes the user `admin`, or lets the operator back in. The token from the last such call stops working. */
export async function installAdminToken(given: string | undefined): Promise<AdminTokenResult> {
  if (given !== undefined && given.length < MIN_TOKEN_LENGTH) {
    throw new Error(`The admin token must have at least ${MIN_TOKEN_LENGTH} characters.`);
  }
  const issued = issueToken('operator', given);
  const entry = { ...issued.entry, isOperators: true };
  await transact(async (work) => {
    const account = await get(keys.account(FIRST_ADMIN.username));
    // Keeping the entry of an unchanged token keeps the sessions made from it.
    const installed = account?.tokens.find(({ hash }) => hash === entry.hash) ?? entry;
    const others = account?.tokens.filter((token) => token !== installed && !token.isOperators) ?? [];
    const fields = { admin: true, tokens: [installed, ...others] };
    if (account) work.add(saveAccount(account, { ...account, ...fields, disabled: false }));
    else openAccount(work, { ...FIRST_ADMIN, ...fields });
  });
  return { username: FIRST_ADMIN.username, token: issued.secret };
}
