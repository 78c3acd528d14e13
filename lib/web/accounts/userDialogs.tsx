import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { User, UserChanges } from '../../client/index.ts';
import { GB, MB } from '../../contract/limits.ts';
import { api } from '../state/api.ts';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field, Switch } from '../ui/Field.tsx';
import type { Entered } from '../ui/Form.tsx';
import { TokenDialog } from './Tokens.tsx';

const inUnits = (bytes: number | null | undefined, unitBytes: number): string =>
  typeof bytes === 'number' ? String(Number((bytes / unitBytes).toPrecision(6))) : '';

/** A field left as it was changes nothing, so that rounding it for display moves no limit. */
function sizeFrom(text: string, unitBytes: number, current?: number | null): number | undefined {
  return text === '' || text === inUnits(current, unitBytes)
    ? undefined
    : Math.round(Number(text) * unitBytes);
}

interface UserFormProps {
  title: string;
  action: string;
  /** Absent for a new user. */
  user?: User;
  isSelf?: boolean;
  save: (changes: UserChanges, entered: Entered) => Promise<unknown>;
}

function UserForm({ title, action, user, isSelf, save }: UserFormProps): VNode {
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

  function submit(entered: Entered): Promise<unknown> {
    const maxFileSize = sizeFrom(entered('maxFileSize'), MB, user?.plan.maxFileSize);
    const quota = unlimited ? null : sizeFrom(entered('quota'), GB, user?.plan.quota);
    return save({ admin, anyType, maxFileSize, quota }, entered);
  }

  return (
    <FormDialog title={title} action={action} onSubmit={submit}>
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

export function askForNewUser(): void {
  async function create(changes: UserChanges, entered: Entered): Promise<void> {
    const { username, token } = await api.createUser({ username: entered('username'), ...changes });
    openDialog(<TokenDialog title={`Token for ${username}`} token={token} />);
  }
  openDialog(<UserForm title="Add a user" action="Add user" save={create} />);
}

export function askForPlan(user: User, isSelf: boolean): void {
  openDialog(
    <UserForm
      title={`Edit ${user.username}`}
      action="Save"
      user={user}
      isSelf={isSelf}
      save={(changes) => api.updateUser(user.username, changes)}
    />,
  );
}

export function askToDisable({ username }: User): void {
  openDialog(
    <FormDialog
      title={`Disable ${username}?`}
      action="Disable"
      destructive
      onSubmit={() => api.updateUser(username, { disabled: true })}
    >
      <p>Their tokens and sessions stop working until you enable them again. Their files are kept.</p>
    </FormDialog>,
  );
}

export function askToResetTokens({ username }: User): void {
  async function reset(): Promise<void> {
    const { token = '' } = await api.updateUser(username, { resetTokens: true });
    openDialog(<TokenDialog title={`Token for ${username}`} token={token} />);
  }
  openDialog(
    <FormDialog title={`Reset the tokens of ${username}?`} action="Reset tokens" destructive onSubmit={reset}>
      <p>All their tokens and sessions stop working at once. You get one new token to hand to them.</p>
    </FormDialog>,
  );
}
