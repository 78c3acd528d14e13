import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FolderRole, Role } from '../../client/index.ts';
import { FOLDER_ROLES, ROLES } from '../../contract/enums.ts';
import { ROLE_NAMES } from '../common/people.ts';
import { api } from '../state/api.ts';
import { explain } from '../state/failure.ts';
import { act, toast } from '../state/feedback.ts';
import { useQuery } from '../state/queries.ts';
import { LINKS, replaceAddress } from '../state/route.ts';
import { useMe } from '../state/session.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { DangerDialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Select } from '../ui/Form.tsx';
import { Named } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { LoadedList } from '../ui/States.tsx';

/** A file or a folder, as far as its collaborators go. */
interface Membership {
  of: 'file' | 'folder';
  id: string;
}

const MEANINGS: Record<Membership['of'], Partial<Record<Role, string>>> = {
  file: {
    VIEWER: 'They can download every version.',
    SUGGESTER: 'They can download every version, and propose new ones for you to accept.',
    EDITOR: 'They can download, add and revert versions. What they add counts against your quota.',
  },
  folder: {
    VIEWER: 'They can download every version of every file in the folder.',
    EDITOR: 'They can also add, move, trash and restore its files. What they add counts against your quota.',
  },
};

const optionsOf = ({ of }: Membership): [Role, string][] =>
  (of === 'file' ? ROLES : FOLDER_ROLES).map((role) => [role, ROLE_NAMES[role]]);

const list = ({ of, id }: Membership): Promise<{ username: string; role: Role }[]> =>
  of === 'file' ? api.listCollaborators(id) : api.listFolderCollaborators(id);

const give = ({ of, id }: Membership, username: string, role: Role): Promise<unknown> =>
  of === 'file'
    ? api.setCollaborator(id, username, role)
    : api.setFolderCollaborator(id, username, role as FolderRole);

const remove = ({ of, id }: Membership, username: string): Promise<void> =>
  of === 'file' ? api.removeCollaborator(id, username) : api.removeFolderCollaborator(id, username);

function AddDialog(members: Membership): VNode {
  const [role, setRole] = useState<Role>('VIEWER');
  const add = (entered: Entered): Promise<unknown> => give(members, entered('username'), role);
  return (
    <FormDialog title="Add a collaborator" action="Add" changes={['collaborators']} onSubmit={add}>
      <div class="field-pair">
        <Field label="Username" name="username" autocapitalize="none" required />
        <Select label="Role" value={role} options={optionsOf(members)} onChange={setRole} />
      </div>
      <small aria-live="polite">{MEANINGS[members.of][role]}</small>
    </FormDialog>
  );
}

function CollaboratorRow(props: Membership & { username: string; role: Role }): VNode {
  const { username, role, ...members } = props;
  const [, redraw] = useState<unknown>();
  async function changeRole(chosen: Role): Promise<void> {
    await give(members, username, chosen).catch((cause: unknown) => {
      // Puts the list's choice back to the role that they still have.
      redraw(cause);
      throw new Error(`Could not change the role of ${username}. ${explain(cause).message}`, { cause });
    });
    toast(`${username} ${ROLE_NAMES[chosen].toLowerCase()}`);
  }
  const takeRole = (): Promise<void> => remove(members, username);
  const removal = (
    <DangerDialog
      title="Remove this collaborator?"
      action="Remove"
      changes={['collaborators']}
      onSubmit={takeRole}
    >
      <Named>{username}</Named> loses their role at once. Versions that they added are kept.
    </DangerDialog>
  );

  return (
    <Row class="person" title={<span>{username}</span>}>
      <Select
        label={`Role of ${username}`}
        labelHidden
        value={role}
        options={optionsOf(members)}
        onChange={(chosen) => act(() => changeRole(chosen))}
      />
      <IconButton icon="close" label={`Remove ${username}`} onClick={() => openDialog(removal)} />
    </Row>
  );
}

export function Collaborators(members: Membership): VNode {
  const loading = useQuery(['collaborators', members.id], () => list(members));
  const add = (
    <Button icon="plus" label="Add a collaborator" onClick={() => openDialog(<AddDialog {...members} />)}>
      Add
    </Button>
  );
  const nobody = (
    <small class="card-body">Nobody yet. Collaborators see the history, and need no link or password.</small>
  );
  return (
    <Card title="Collaborators" action={add}>
      <LoadedList from={loading} what="the collaborators" empty={nobody}>
        {(person) => <CollaboratorRow key={person.username} {...members} {...person} />}
      </LoadedList>
    </Card>
  );
}

export function LeaveButton({ name, ...members }: Membership & { name: string }): VNode {
  const { username } = useMe();
  async function leave(): Promise<void> {
    await remove(members, username);
    replaceAddress(LINKS.shared);
  }
  const dialog = (
    <DangerDialog title={`Leave this ${members.of}?`} action="Leave" onSubmit={leave}>
      You lose your role on <Named>{name}</Named>. Only its owner can give it back.
    </DangerDialog>
  );
  return <Button onClick={() => openDialog(dialog)}>Leave</Button>;
}
