import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { User } from '../../client/index.ts';
import { readShareLink } from '../../client/shareLink.ts';
import { GB, MB } from '../../contract/limits.ts';
import { formatSize } from '../../wording/figures.ts';
import { PagedList } from '../lists/PagedList.tsx';
import { api } from '../state/api.ts';
import { act, toast } from '../state/feedback.ts';
import { useMe } from '../state/session.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { DangerDialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Form, Switch } from '../ui/Form.tsx';
import { Badge, Named } from '../ui/labels.tsx';
import { Card, PageTitle } from '../ui/layout.tsx';
import { Avatar, Row } from '../ui/Row.tsx';
import { TokenDialog, Usage } from './AccountPage.tsx';

const ANY_TYPE = 'Their own uploads may be programs, scripts and highly compressed zips.';
const ADMIN = 'Admins add users and change their plans.';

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
      <Switch label="No quota" checked={unlimited} onChange={setUnlimited} />
      <Switch label="Any file type" checked={anyType} onChange={setAnyType} hint={ANY_TYPE} />
      {!isSelf && <Switch label="Admin" checked={admin} onChange={setAdmin} hint={ADMIN} />}
    </FormDialog>
  );
}

function askToDisable({ username }: User): void {
  const disable = (): Promise<unknown> => api.updateUser(username, { disabled: true });
  openDialog(
    <DangerDialog title={`Disable ${username}?`} action="Disable" changes={['users']} onSubmit={disable}>
      Their tokens and sessions stop working until you enable them again. Their files are kept.
    </DangerDialog>,
  );
}

function askToResetTokens({ username }: User): void {
  const reset = (): Promise<void> => api.updateUser(username, { resetTokens: true }).then(showToken);
  openDialog(
    <DangerDialog title={`Reset the tokens of ${username}?`} action="Reset tokens" onSubmit={reset}>
      All their tokens and sessions stop working at once. You get one new token to hand to them.
    </DangerDialog>,
  );
}

function askToTakeDown(reference: string): void {
  const fileId = readShareLink(reference)?.fileId ?? reference;
  if (!/^\w+$/.test(fileId)) throw new Error('That is neither a share link nor a file id.');
  async function takeDown(): Promise<void> {
    await api.takeDownFile(fileId);
    toast('File taken down');
  }
  openDialog(
    <DangerDialog title="Take this file down?" action="Delete file" onSubmit={takeDown}>
      The file <Named>{fileId}</Named> and all its versions are deleted for good, whoever owns it.
    </DangerDialog>,
  );
}

function UserRow({ user }: { user: User }): VNode {
  const { username, disabled } = user;
  const isSelf = username === useMe().username;
  const edit = (): void => openDialog(<UserDialog user={user} />);
  const enable = (): void => act(() => api.updateUser(username, { disabled: false }));
  const title = (
    <span class="row-title">
      {username}
      {user.admin && <Badge tone="accent">Admin</Badge>}
      {disabled && <Badge tone="danger">Disabled</Badge>}
    </span>
  );
  const facts = [`Files of up to ${formatSize(user.plan.maxFileSize)}${user.anyType ? ', of any type' : ''}`];
  const avatar = <Avatar username={username} />;
  return (
    <Row class="user" picture={avatar} title={title} facts={facts} badges={<Usage user={user} />}>
      <IconButton icon="edit" label={`Edit ${username}`} onClick={edit} />
      {/* Either would sign an admin out of their own account. */}
      {!isSelf && (
        <IconButton icon="key" label={`Reset tokens of ${username}`} onClick={() => askToResetTokens(user)} />
      )}
      {!isSelf && (
        <IconButton
          icon={disabled ? 'revert' : 'block'}
          label={`${disabled ? 'Enable' : 'Disable'} ${username}`}
          onClick={disabled ? enable : () => askToDisable(user)}
        />
      )}
    </Row>
  );
}

export function UsersPage(): VNode {
  return (
    <>
      <div class="page-head">
        <PageTitle>Users</PageTitle>
        <Button icon="plus" tone="primary" onClick={() => openDialog(<UserDialog />)}>
          Add a user
        </Button>
      </div>
      <div class="card">
        <PagedList name={['users']} load={(page) => api.listUsers(page)} what="the users">
          {(user) => <UserRow key={user.username} user={user} />}
        </PagedList>
      </div>
      <Card title="Take down a file" padded>
        <Form onSubmit={(entered) => askToTakeDown(entered('file').trim())} action="Take down">
          <Field
            label="Share link or file id"
            name="file"
            autocapitalize="none"
            required
            hint="It deletes anyone’s file, without showing it to you."
          />
        </Form>
      </Card>
    </>
  );
}
