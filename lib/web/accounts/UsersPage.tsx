import type { VNode } from 'preact';
import type { User } from '../../client/index.ts';
import { readShareLink } from '../../client/shareLink.ts';
import { formatSize } from '../../wording/figures.ts';
import { PagedList } from '../lists/PagedList.tsx';
import { api } from '../state/api.ts';
import { act, toast } from '../state/feedback.ts';
import { useMe } from '../state/session.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field, Form } from '../ui/Form.tsx';
import { Badge, Named } from '../ui/labels.tsx';
import { Card, PageTitle } from '../ui/layout.tsx';
import { Avatar, Row } from '../ui/Row.tsx';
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

function UserRow({ user }: { user: User }): VNode {
  const { username, disabled } = user;
  const isSelf = username === useMe().username;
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
      <IconButton icon="edit" label={`Edit ${username}`} onClick={() => askForPlan(user)} />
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
        <Button icon="plus" tone="primary" onClick={askForNewUser}>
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
