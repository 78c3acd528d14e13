import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { listAllFolders } from '../../client/folders.ts';
import type { FileRow, Folder } from '../../client/index.ts';
import { listAll } from '../../client/paging.ts';
import { comparablePath } from '../../rules/text/paths.ts';
import { isOwn } from '../common/people.ts';
import { api, offline, untilOnline } from '../state/api.ts';
import { act, toast } from '../state/feedback.ts';
import { chosenProtections, formatList, newFileChoices, NotApplied } from '../transfers/newFileChoices.tsx';
import { directoriesOf, type Directory, type Picked } from '../transfers/picked.ts';
import type { DropWithChoices } from '../transfers/queue.ts';
import { uploadAsNew, uploadIntoFolder, uploadVersions } from '../transfers/start.ts';
import { Button } from '../ui/Button.tsx';
import { closeDialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Switch } from '../ui/Form.tsx';
import { Named, SomeNames } from '../ui/labels.tsx';
import { Notice } from '../ui/States.tsx';

interface NameConflicts {
  readonly drop: DropWithChoices;
  readonly files: { readonly file: File; readonly existing: FileRow }[];
  readonly directories: (Directory & { readonly existing: Folder })[];
}

function addVersions({ drop, files, directories }: NameConflicts, closesLinks: boolean): void {
  const versions = files.map(({ file, existing }) => ({ file, fileId: existing.fileId }));
  uploadVersions(versions, { drop, closesLinks });
  for (const { existing, picked } of directories) uploadIntoFolder(existing.id, '', picked, drop);
}

async function keepBoth({ drop, files, directories }: NameConflicts): Promise<void> {
  closeDialog();
  const alone = files.map(({ file }) => file);
  await uploadAsNew(alone, directories, drop);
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
      <NotApplied of={drop.choices} isGuarded where="to a file that you had before" />
      {hasLink && drop.choices.visibility === 'PRIVATE' && (
        <Switch label="Turn the public link off" checked={closesLinks} onChange={onChange} />
      )}
    </>
  );
}

function NameConflictsDialog({ conflicts }: { conflicts: NameConflicts }): VNode {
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
          <NotApplied of={drop.choices} where="in a folder" />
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

/** Of several files with one name, the newest stands for it. */
async function looseFilesByName([first, second]: readonly File[]): Promise<Map<string, FileRow>> {
  const q = second ? undefined : first?.name;
  const newestFirst = first ? await listAll((cursor) => api.listFiles({ cursor, q })) : [];
  return new Map(newestFirst.reverse().map((row) => [comparablePath(row.filename), row]));
}

/** Each directory becomes a folder. What has a new name starts at once, and the rest waits for an answer. */
export function uploadOutsideFolders(picked: readonly Picked[]): void {
  const files = picked.flatMap(({ file, path }) => (path.includes('/') ? [] : file));
  const directories = directoriesOf(picked);
  const drop: DropWithChoices = { choices: newFileChoices.get(), madeFolderIds: [] };
  act(async () => {
    if (offline.get()) {
      toast('You are offline. The upload starts when the network is back.');
      await untilOnline();
    }
    const [ownFiles, folders] = await Promise.all([
      looseFilesByName(files),
      directories.length > 0 ? listAllFolders(api) : [],
    ]);
    const ownFolders = new Map(folders.filter(isOwn).map((folder) => [comparablePath(folder.name), folder]));
    const conflicts: NameConflicts = { drop, files: [], directories: [] };
    const newFiles = [];
    const newDirectories = [];
    for (const file of files) {
      const existing = ownFiles.get(comparablePath(file.name));
      if (existing) conflicts.files.push({ file, existing });
      else newFiles.push(file);
    }
    for (const directory of directories) {
      const existing = ownFolders.get(comparablePath(directory.name));
      if (existing) conflicts.directories.push({ ...directory, existing });
      else newDirectories.push(directory);
    }
    if (conflicts.files.length + conflicts.directories.length > 0)
      openDialog(<NameConflictsDialog conflicts={conflicts} />);
    await uploadAsNew(newFiles, newDirectories, drop);
  });
}
