import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import type { Folder } from '../../client/index.ts';
import { comparablePath, readPath } from '../../rules/text/paths.ts';
import { visibleName } from '../../wording/figures.ts';
import { prefixOf } from '../common/prefixes.ts';
import { runBulk } from '../lists/bulk.ts';
import { FolderSelect } from '../lists/FolderSelect.tsx';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Form.tsx';
import { Named } from '../ui/labels.tsx';
import { Notice } from '../ui/States.tsx';
import type { LocatedFile } from './items.ts';

interface Move {
  readonly what: string;
  readonly files: LocatedFile[] | (() => Promise<LocatedFile[]>);
  /** Where the dialog starts. */
  readonly folder: Folder | undefined;
  readonly prefix: string;
  /** The prefixes of the directories among what is moved. */
  readonly directories: readonly string[];
}

function moveBack(files: LocatedFile[]): void {
  runBulk({
    doing: 'Moving back',
    did: (what) => `Moved ${what} back`,
    noun: 'file',
    items: files,
    apply: ({ id, folderId, path }) => api.updateFile(id, { folderId, path }),
  });
}

function startMove(move: Move, folder: Folder | undefined, typed: string): void {
  const directory = folder ? typed.trim().replace(/^[/\\]+|[/\\]+$/g, '') : '';
  const prefix = directory && `${readPath(directory)}/`;
  if (!folder && move.directories.length > 0)
    throw new Error('A directory can only be in a folder. Choose one.');
  const containsPrefix = (moved: string): boolean => comparablePath(prefix).startsWith(comparablePath(moved));
  if (folder?.id === move.folder?.id && move.directories.some(containsPrefix))
    throw new Error('A directory cannot be moved into itself. Choose another.');

  runBulk({
    doing: 'Moving',
    did: (what) => `Moved ${what} to ${folder ? visibleName(`${folder.name}/${prefix}`) : 'your files'}`,
    noun: 'file',
    items: move.files,
    apply: ({ id, name }) =>
      api.updateFile(id, folder ? { folderId: folder.id, path: prefix + name } : { folderId: null }),
    undo: moveBack,
  });
}

function DirectoryField(props: { folder: Folder; value: string; onInput: (typed: string) => void }): VNode {
  const listId = useId();
  const prefix = prefixOf(props.value);
  const nearby = useQuery(['dialog', 'move', props.folder.id, prefix], () =>
    api.listEntries(props.folder.id, { prefix, delimiter: '/' }),
  );
  return (
    <>
      <Field
        label="Directory"
        hint="Such as 2031/trip. A new one is made. Leave it empty for the top of the folder."
        autocapitalize="none"
        list={listId}
        value={props.value}
        onInput={(event) => props.onInput(event.currentTarget.value)}
      />
      <datalist id={listId}>
        {nearby.value?.directories.map((directory) => (
          <option key={directory} value={directory} />
        ))}
      </datalist>
    </>
  );
}

function MoveDialog({ move }: { move: Move }): VNode {
  const [folder, setFolder] = useState(move.folder);
  const [directory, setDirectory] = useState(move.prefix);

  // An editor moves files only within the folder.
  const isConfined = move.folder !== undefined && move.folder.role !== 'OWNER';

  const isElsewhere = folder !== undefined && folder.id !== move.folder?.id;

  function choose(chosen: Folder | undefined): void {
    setFolder(chosen);
    setDirectory('');
  }

  return (
    <FormDialog title="Move" action="Move" onSubmit={() => startMove(move, folder, directory)}>
      <p>
        Where to put <Named>{move.what}</Named>. Links and versions stay.
      </p>
      {!isConfined && <FolderSelect label="Folder" none="No folder" value={folder} onChange={choose} />}
      {folder && <DirectoryField key={folder.id} folder={folder} value={directory} onInput={setDirectory} />}
      {isElsewhere && <small>The folder’s collaborators, if it has any, can read all that is in it.</small>}
      {isElsewhere && folder.visibility === 'PUBLIC' && (
        <Notice>
          That folder’s public link is on, so anyone who has it can download what you move there.
        </Notice>
      )}
    </FormDialog>
  );
}

export const askToMove = (move: Move): void => openDialog(<MoveDialog move={move} />);
