import type { VNode } from 'preact';
import type { Me, User } from '../../client/index.ts';
import { readShareLink } from '../../client/shareLink.ts';
import { formatSize } from '../../wording/figures.ts';
import { PagedList, usePages } from '../lists/PagedList.tsx';
import { api } from '../state/api.ts';
import { act } from '../state/tasks.ts';
import { toast } from '../state/toast.ts';
import { Badge } from '../ui/Badge.tsx';
import { Button, IconButton } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { Named } from '../ui/FileName.tsx';
import { Form } from '../ui/Form.tsx';
import { PageTitle } from '../ui/PageTitle.tsx';
import { Avatar } from '../ui/Row.tsx';
import { Usage } from './Usage.tsx';
import { askForNewUser, askForPlan, askToDisable, askToResetTokens } from './userDialogs.tsx';

function askToTakeDown(reference: string): void {
  const fileId = readShareLink(reference)?.fileId ?? reference;
  if (!/^\w+$/.test(fileId)) throw new Error('That is neither a share link nor a file id.');
  async function takeDown(): Promise<void> {
    await api.takeDownFile(fileId);
    toast('File taken down');
  }
  openDialog(
    <FormDialog title="Take this file down?" action="Delete file" destructive onSubmit={takeDown}>
      <p>
        The file <Named>{fileId}</Named> and all its versions are deleted for good, whoever owns it.
      </p>
    </FormDialog>,
  );
}

function Takedown(): VNode {
  return (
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
  );
}

function UserRow({ user, isSelf }: { user: User; isSelf: boolean }): VNode {
  const { username, disabled } = user;
  const toggle = (
    <IconButton
      icon={disabled ? 'revert' : 'block'}
      label={`${disabled ? 'Enable' : 'Disable'} ${username}`}
      onClick={() =>
        disabled ? act(() => api.updateUser(username, { disabled: false })) : askToDisable(user)
      }
    />
  );
  return (
    <li class="row user">
      <Avatar username={username} />
      <div class="row-body">
        <div class="row-text">
          <span class="row-title">
            {username}
            {user.admin && <Badge tone="accent">Admin</Badge>}
            {disabled && <Badge tone="danger">Disabled</Badge>}
          </span>
          <small>
            Files of up to {formatSize(user.plan.maxFileSize)}
            {user.anyType && ', of any type'}
          </small>
        </div>
        <Usage user={user} />
      </div>
      <div class="row-actions">
        <IconButton icon="edit" label={`Edit ${username}`} onClick={() => askForPlan(user, isSelf)} />
        {/* Either would sign an admin out of their own account. */}
        {!isSelf && (
          <IconButton
            icon="key"
            label={`Reset tokens of ${username}`}
            onClick={() => askToResetTokens(user)}
          />
        )}
        {!isSelf && toggle}
      </div>
    </li>
  );
}

export function UsersPage({ me }: { me: Me }): VNode {
  const pages = usePages(['users'], (page) => api.listUsers(page));
  return (
    <>
      <div class="page-head">
        <PageTitle>Users</PageTitle>
        <Button icon="plus" tone="primary" onClick={askForNewUser}>
          Add a user
        </Button>
      </div>
      <div class="card">
        <PagedList pages={pages} what="the users">
          {(user) => <UserRow key={user.username} user={user} isSelf={user.username === me.username} />}
        </PagedList>
      </div>
      <Takedown />
    </>
  );
}
