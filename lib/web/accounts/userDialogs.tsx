import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { User } from '../../client/index.ts';
import { GB, MB } from '../../contract/limits.ts';
import { api } from '../state/api.ts';
import { useMe } from '../state/session.ts';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Switch } from '../ui/Form.tsx';
import { TokenDialog } from './Tokens.tsx';

const inUnits = (bytes: number | null | undefined, unitBytes: number): string =>
  typeof bytes === 'number' ? String(Number((bytes / unitBytes).toPrecision(6))) : '';

/** A field left as it was changes nothing, so that rounding it for display moves no limit. */
function sizeFrom(text: string, unitBytes: number, current?: number | null): number | undefined {
  return text === '' || text === inUnits(current, unitBytes)
    ? undefined
    : Math.round(Number(text) * unitBytes);
}

function showToken({ username, token = '' }: { username: string; token?: string }): void {
  openDialog(<TokenDialog title={`Token for ${username}`} token={token} />);
}

/** Without a `user` it adds one. */
function UserDialog({ user }: { user?: User }): VNode {
  const isSelf = user?.username === useMe().username;
  const [admin, setAdmin] = useState(user?.admin ?? false);
  const [anyType, setAnyType] = useState(user?.anyType ?? false);
  const [unlimited, setUnlimited] = useState(user?.plan.quota === null);
  const size = {
    type: 'number',
    min: 0,
    step: 'any',
    placeholder: user ? undefined : 'Default',
    required: Boolean(user),
  } as const;

  async function submit(entered: Entered): Promise<void> {
    const maxFileSize = sizeFrom(entered('maxFileSize'), MB, user?.plan.maxFileSize);
    const quota = unlimited ? null : sizeFrom(entered('quota'), GB, user?.plan.quota);
    const changes = { admin, anyType, maxFileSize, quota };
    if (user) await api.updateUser(user.username, changes);
    else showToken(await api.createUser({ username: entered('username'), ...changes }));
  }

  const title = user ? `Edit ${user.username}` : 'Add a user';
  return (
    <FormDialog title={title} action={user ? 'Save' : 'Add user'} changes={['users', 'me']} onSubmit={submit}>
      {!user && <Field label="Username" name="username" autocapitalize="none" required />}
      <div class="field-pair">
        <Field
          label="Largest file (MB)"
          name="maxFileSize"
          defaultValue={inUnits(user?.plan.maxFileSize, MB)}
          {...size}
        />
        {!unlimited && (
          <Field label="Quota (GB)" name="quota" defaultValue={inUnits(user?.plan.quota, GB)} {...size} />
        )}
      </div>
      <Switch checked={unlimited} onChange={setUnlimited}>
        No quota
      </Switch>
      <Switch
        checked={anyType}
        onChange={setAnyType}
        hint="Their own uploads may be programs, scripts and highly compressed zips."
      >
        Any file type
      </Switch>
      {!isSelf && (
        <Switch checked={admin} onChange={setAdmin} hint="Admins add users and change their plans.">
          Admin
        </Switch>
      )}
    </FormDialog>
  );
}

export const askForNewUser = (): void => openDialog(<UserDialog />);
export const askForPlan = (user: User): void => openDialog(<UserDialog user={user} />);

export function askToDisable({ username }: User): void {
  const disable = (): Promise<unknown> => api.updateUser(username, { disabled: true });
  openDialog(
    <FormDialog
      title={`Disable ${username}?`}
      action="Disable"
      destructive
      changes={['users']}
      onSubmit={disable}
    >
      <p>Their tokens and sessions stop working until you enable them again. Their files are kept.</p>
    </FormDialog>,
  );
}

export function askToResetTokens({ username }: User): void {
  const reset = (): Promise<void> => api.updateUser(username, { resetTokens: true }).then(showToken);
  openDialog(
    <FormDialog title={`Reset the tokens of ${username}?`} action="Reset tokens" destructive onSubmit={reset}>
      <p>All their tokens and sessions stop working at once. You get one new token to hand to them.</p>
    </FormDialog>,
  );
}
