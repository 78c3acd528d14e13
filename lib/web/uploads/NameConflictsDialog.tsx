import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FileRow, Folder } from '../../client/index.ts';
import { act } from '../state/tasks.ts';
import { chosenProtections, chosenProtectionsAndDeletion, formatList } from '../transfers/newFileChoices.ts';
import type { Directory } from '../transfers/picked.ts';
import type { DropWithChoices } from '../transfers/queue.ts';
import { uploadAsNew, uploadIntoFolder, uploadVersions } from '../transfers/start.ts';
import { Button } from '../ui/Button.tsx';
import { closeDialog, FormDialog } from '../ui/Dialog.tsx';
import { Switch } from '../ui/Field.tsx';
import { Named, SomeNames } from '../ui/FileName.tsx';
import { Notice } from '../ui/States.tsx';
import { NotApplied } from './NewFileOptions.tsx';

export interface NameConflicts {
  readonly drop: DropWithChoices;
  readonly files: { readonly file: File; readonly existing: FileRow }[];
  readonly directories: (Directory & { readonly existing: Folder })[];
}

function addVersions({ drop, files, directories }: NameConflicts, closesLinks: boolean): void {
  uploadVersions(
    files.map(({ file, existing }) => ({ file, fileId: existing.fileId })),
    { drop, closesLinks },
  );
  for (const { existing, picked } of directories) uploadIntoFolder(existing.id, '', picked, drop);
}

async function keepBoth({ drop, files, directories }: NameConflicts): Promise<void> {
  closeDialog();
  await uploadAsNew(
    files.map(({ file }) => file),
    directories,
    drop,
  );
}

interface VersionTermsProps {
  conflicts: NameConflicts;
  closesLinks: boolean;
  onChange: (closesLinks: boolean) => void;
}

/** "Only me" is also what nobody chose, so it turns off no link unasked. */
function VersionTerms({ conflicts: { files, drop }, closesLinks, onChange }: VersionTermsProps): VNode {
  const protections = chosenProtections(drop.choices);
  const hasLink = files.some(({ existing }) => existing.visibility === 'PUBLIC');
  return (
    <>
      <p>
        A new version keeps the file’s history{protections.length === 0 && !closesLinks && ' and settings'}.
        {hasLink && !closesLinks && ' The public link gives it.'}
      </p>
      {protections.length > 0 && (
        <p>
          The file gets {formatList(protections)} from New uploads. No link is turned on, or lasts longer than
          it would have.
        </p>
      )}
      <NotApplied
        choices={drop.choices.hours ? ['the deletion time'] : []}
        where="to a file that you had before"
      />
      {hasLink && drop.choices.visibility === 'PRIVATE' && (
        <Switch checked={closesLinks} onChange={onChange}>
          Turn the public link off
        </Switch>
      )}
    </>
  );
}

export function NameConflictsDialog({ conflicts }: { conflicts: NameConflicts }): VNode {
  const { drop, files, directories } = conflicts;
  const [closesLinks, setClosesLinks] = useState(false);
  const names = [...directories.map(({ name }) => `${name}/`), ...files.map(({ file }) => file.name)];
  return (
    <FormDialog
      title={
        names.length === 1 ? 'You already have this name' : `You already have ${names.length} of these names`
      }
      action={names.length === 1 && files.length === 1 ? 'Add version' : 'Add versions'}
      alternative={<Button onClick={() => act(() => keepBoth(conflicts))}>Keep both</Button>}
      onSubmit={() => addVersions(conflicts, closesLinks)}
    >
      <ul>
        <SomeNames of={names.map((name) => ({ name }))} />
      </ul>
      {files.length > 0 && <VersionTerms {...{ conflicts, closesLinks }} onChange={setClosesLinks} />}
      {directories.length > 0 && (
        <>
          <p>In the folder, new files are added and changed ones get a version. Nothing is removed.</p>
          <NotApplied choices={chosenProtectionsAndDeletion(drop.choices)} where="in a folder" />
        </>
      )}
      {directories
        .filter(({ existing }) => existing.visibility === 'PUBLIC')
        .map(({ existing }) => (
          <Notice>
            The public link of <Named>{existing.name}</Named> is on, so anyone who has it gets what you add.
          </Notice>
        ))}
    </FormDialog>
  );
}
