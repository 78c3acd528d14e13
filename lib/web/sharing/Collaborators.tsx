import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FolderRole, Role } from '../../client/index.ts';
import { FOLDER_ROLES, ROLES } from '../../contract/enums.ts';
import { api } from '../api.ts';
import { explain } from '../failure.ts';
import { useQuery } from '../state/queries.ts';
import { toast } from '../state/toast.ts';
import { act } from '../tasks.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field, Select } from '../ui/Field.tsx';
import { Named } from '../ui/FileName.tsx';
import { Loaded } from '../ui/States.tsx';
import { ROLE_NAMES } from './roles.ts';

/** A file or a folder, as far as its collaborators go. */
interface Shared<Offered extends Role> {
  readonly id: string;
  readonly roles: readonly [Offered, ...Offered[]];
  readonly meanings: Record<Offered, string>;
  readonly list: () => Promise<{ username: string; role: Offered }[]>;
  readonly set: (username: string, role: Offered) => Promise<unknown>;
  readonly remove: (username: string) => Promise<void>;
}

const optionsOf = <Offered extends Role>({ roles }: Shared<Offered>): (readonly [Offered, string])[] =>
  roles.map((role) => [role, ROLE_NAMES[role]]);

function AddDialog<Offered extends Role>({ shared }: { shared: Shared<Offered> }): VNode {
  const [role, setRole] = useState(shared.roles[0]);
  return (
    <FormDialog
      title="Add a collaborator"
      action="Add"
      onSubmit={(entered) => shared.set(entered('username'), role)}
    >
      <div class="field-pair">
        <Field label="Username" name="username" autocapitalize="none" required />
        <Select label="Role" value={role} options={optionsOf(shared)} onChange={setRole} />
      </div>
      <small aria-live="polite">{shared.meanings[role]}</small>
    </FormDialog>
  );
}

function CollaboratorRow<Offered extends Role>(props: {
  shared: Shared<Offered>;
  username: string;
  role: Offered;
}): VNode {
  const { shared, username, role } = props;
  async function changeRole(chosen: Offered): Promise<void> {
    await shared.set(username, chosen).catch((cause: unknown) => {
      throw new Error(`Could not change the role of ${username}. ${explain(cause).message}`, { cause });
    });
    toast(`${username} ${ROLE_NAMES[chosen].toLowerCase()}`);
  }
  const removal = (
    <FormDialog
      title="Remove this collaborator?"
      action="Remove"
      destructive
      onSubmit={() => shared.remove(username)}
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
          options={optionsOf(shared)}
          onChange={(chosen) => act(() => changeRole(chosen))}
        />
        <IconButton icon="close" label={`Remove ${username}`} onClick={() => openDialog(removal)} />
      </div>
    </li>
  );
}

function Collaborators<Offered extends Role>({ shared }: { shared: Shared<Offered> }): VNode {
  const loading = useQuery(['collaborators', shared.id], shared.list);
  const add = (
    <Button icon="plus" label="Add a collaborator" onClick={() => openDialog(<AddDialog shared={shared} />)}>
      Add
    </Button>
  );
  return (
    <Card title="Collaborators" action={add}>
      <Loaded from={loading} what="the collaborators">
        {(people) =>
          people.length === 0 ? (
            <small class="card-body">
              Nobody yet. Collaborators see the history, and need no link or password.
            </small>
          ) : (
            <ul>
              {people.map((person) => (
                <CollaboratorRow key={person.username} shared={shared} {...person} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Card>
  );
}

export function FileCollaborators({ fileId }: { fileId: string }): VNode {
  const shared: Shared<Role> = {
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
  return <Collaborators shared={shared} />;
}

export function FolderCollaborators({ folderId }: { folderId: string }): VNode {
  const shared: Shared<FolderRole> = {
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
  return <Collaborators shared={shared} />;
}
