import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Folder, FolderRole, Role } from '../../client/index.ts';
import type { Me } from '../../contract/accounts/responses.ts';
import { FOLDER_ROLES, ROLES } from '../../contract/enums.ts';
import type { FileInfo } from '../../contract/files/responses.ts';
import { ROLE_NAMES } from '../common/roles.ts';
import { api } from '../state/api.ts';
import { explain } from '../state/failure.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS, replaceAddress } from '../state/route.ts';
import { act } from '../state/tasks.ts';
import { toast } from '../state/toast.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field, Select } from '../ui/Field.tsx';
import { Named } from '../ui/FileName.tsx';
import { Loaded } from '../ui/States.tsx';

/** A file or a folder, as far as its collaborators go. */
interface Membership<Offered extends Role> {
  readonly id: string;
  readonly roles: readonly [Offered, ...Offered[]];
  readonly meanings: Record<Offered, string>;
  readonly list: () => Promise<{ username: string; role: Offered }[]>;
  readonly set: (username: string, role: Offered) => Promise<unknown>;
  readonly remove: (username: string) => Promise<void>;
}

const optionsOf = <Offered extends Role>({ roles }: Membership<Offered>): (readonly [Offered, string])[] =>
  roles.map((role) => [role, ROLE_NAMES[role]]);

function AddDialog<Offered extends Role>({ members }: { members: Membership<Offered> }): VNode {
  const [role, setRole] = useState(members.roles[0]);
  return (
    <FormDialog
      title="Add a collaborator"
      action="Add"
      onSubmit={(entered) => members.set(entered('username'), role)}
    >
      <div class="field-pair">
        <Field label="Username" name="username" autocapitalize="none" required />
        <Select label="Role" value={role} options={optionsOf(members)} onChange={setRole} />
      </div>
      <small aria-live="polite">{members.meanings[role]}</small>
    </FormDialog>
  );
}

function CollaboratorRow<Offered extends Role>(props: {
  members: Membership<Offered>;
  username: string;
  role: Offered;
}): VNode {
  const { members, username, role } = props;
  const [, redraw] = useState<unknown>();
  async function changeRole(chosen: Offered): Promise<void> {
    await members.set(username, chosen).catch((cause: unknown) => {
      // Puts the list's choice back to the role that they still have.
      redraw(cause);
      throw new Error(`Could not change the role of ${username}. ${explain(cause).message}`, { cause });
    });
    toast(`${username} ${ROLE_NAMES[chosen].toLowerCase()}`);
  }
  const removal = (
    <FormDialog
      title="Remove this collaborator?"
      action="Remove"
      destructive
      onSubmit={() => members.remove(username)}
    >
      <p>
        <Named>{username}</Named> loses their role at once. Versions that they added are kept.
      </p>
    </FormDialog>
  );

  return (
    <li class="row person">
      <span class="row-text">{username}</span>
      <div class="row-actions">
        <Select
          label={`Role of ${username}`}
          labelHidden
          value={role}
          options={optionsOf(members)}
          onChange={(chosen) => act(() => changeRole(chosen))}
        />
        <IconButton icon="close" label={`Remove ${username}`} onClick={() => openDialog(removal)} />
      </div>
    </li>
  );
}

function Collaborators<Offered extends Role>({ members }: { members: Membership<Offered> }): VNode {
  const loading = useQuery(['collaborators', members.id], members.list);
  const add = (
    <Button
      icon="plus"
      label="Add a collaborator"
      onClick={() => openDialog(<AddDialog members={members} />)}
    >
      Add
    </Button>
  );
  const nobody = (
    <small class="card-body">Nobody yet. Collaborators see the history, and need no link or password.</small>
  );
  return (
    <Card title="Collaborators" action={add}>
      <Loaded from={loading} what="the collaborators" empty={nobody}>
        {(people) => (
          <ul>
            {people.map((person) => (
              <CollaboratorRow key={person.username} members={members} {...person} />
            ))}
          </ul>
        )}
      </Loaded>
    </Card>
  );
}

export function FileCollaborators({ fileId }: { fileId: string }): VNode {
  const members: Membership<Role> = {
    id: fileId,
    roles: ROLES,
    meanings: {
      VIEWER: 'They can download every version.',
      SUGGESTER: 'They can download every version, and propose new ones for you to accept.',
      EDITOR: 'They can download, add and revert versions. What they add counts against your quota.',
    },
    list: () => api.listCollaborators(fileId),
    set: (username, role) => api.setCollaborator(fileId, username, role),
    remove: (username) => api.removeCollaborator(fileId, username),
  };
  return <Collaborators members={members} />;
}

export function FolderCollaborators({ folderId }: { folderId: string }): VNode {
  const members: Membership<FolderRole> = {
    id: folderId,
    roles: FOLDER_ROLES,
    meanings: {
      VIEWER: 'They can download every version of every file in the folder.',
      EDITOR:
        'They can also add, move, trash and restore its files. What they add counts against your quota.',
    },
    list: () => api.listFolderCollaborators(folderId),
    set: (username, role) => api.setFolderCollaborator(folderId, username, role),
    remove: (username) => api.removeFolderCollaborator(folderId, username),
  };
  return <Collaborators members={members} />;
}

export function askToLeave(noun: 'file' | 'folder', { id, name }: FileInfo | Folder, me: Me): void {
  async function leave(): Promise<void> {
    await api[noun === 'file' ? 'removeCollaborator' : 'removeFolderCollaborator'](id, me.username);
    replaceAddress(LINKS.shared);
  }
  openDialog(
    <FormDialog title={`Leave this ${noun}?`} action="Leave" destructive onSubmit={leave}>
      <p>
        You lose your role on <Named>{name}</Named>. Only its owner can give it back.
      </p>
    </FormDialog>,
  );
}
