import type { VNode } from 'preact';
import type { Me, User } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { Usage } from '../accounts/Usage.tsx';
import { api } from '../api.ts';
import { usePages } from '../hooks/usePages.ts';
import { act } from '../tasks.ts';
import { Avatar } from '../ui/Avatar.tsx';
import { Badge } from '../ui/Badge.tsx';
import { Button, IconButton } from '../ui/Button.tsx';
import { PagedList } from '../ui/PagedList.tsx';
import { PageTitle } from '../ui/PageTitle.tsx';
import { Takedown } from './Takedown.tsx';
import { askForNewUser, askForPlan, askToDisable, askToResetTokens } from './userDialogs.tsx';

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
