import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FileInfo } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { downloadedVersionOf } from '../common/browserStorage.ts';
import { isGivenOut, type OpenFile } from '../sharing/link.ts';
import { api } from '../state/api.ts';
import { chosenProtectionsAndDeletion, newFileChoices, NotApplied } from '../transfers/newFileChoices.tsx';
import { uploadSuggestion, uploadVersions } from '../transfers/start.ts';
import { askForName, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Select } from '../ui/Form.tsx';
import { Named } from '../ui/labels.tsx';

export function askToRename(file: FileInfo): void {
  const rename = (name: string): Promise<FileInfo> =>
    api.updateFile(file.id, { name: name.trim() ? name : null });
  const hint = 'Leave it empty to follow the latest version’s name.';
  askForName('Rename file', 'Rename', rename, { defaultValue: file.name, required: false, hint });
}

/** A stray drop or paste must not change what a shared link gives. */
export function askToAddVersion(file: OpenFile, content: File): void {
  const add = (): void => uploadVersions([{ fileId: file.id, file: content }]);
  openDialog(
    <FormDialog title="Add a new version?" action="Add version" onSubmit={add}>
      <p>
        <Named>{content.name}</Named> becomes the latest version of <Named>{file.name}</Named>.
        {isGivenOut(file) && ' The public link gives it.'}
      </p>
      <NotApplied choices={chosenProtectionsAndDeletion(newFileChoices.get())} where="on a file’s page" />
    </FormDialog>,
  );
}

/** A file that was picked is no accident, so this asks only if it would go without what was chosen for uploads. */
export function addPickedVersion(file: OpenFile, content: File): void {
  if (chosenProtectionsAndDeletion(newFileChoices.get()).length > 0) askToAddVersion(file, content);
  else uploadVersions([{ fileId: file.id, file: content }]);
}

interface SuggestProps {
  file: OpenFile;
  content: File;
  /** The version that was on screen when the file's page was opened. */
  seenVersion: number;
}

export function SuggestDialog({ file, content, seenVersion }: SuggestProps): VNode {
  const lastHad = downloadedVersionOf(file.id) ?? seenVersion;
  const [madeOnVersion, setMadeOnVersion] = useState(lastHad);
  const send = (entered: Entered): void =>
    uploadSuggestion(file.id, content, {
      message: entered('message'),
      madeOnVersion,
      password: file.typedPassword,
    });
  return (
    <FormDialog title="Suggest a change" action="Send suggestion" onSubmit={send}>
      <p>
        <Named>{content.name}</Named> becomes the latest version if the owner accepts it.
      </p>
      {lastHad !== file.versionNumber && (
        <Select
          label="Which version did you change?"
          value={String(madeOnVersion)}
          options={[
            [String(lastHad), `Version ${lastHad}, from before`],
            [String(file.versionNumber), `Version ${file.versionNumber}, the latest`],
          ]}
          onChange={(chosen) => setMadeOnVersion(Number(chosen))}
        />
      )}
      <Field
        label="What did you change?"
        name="message"
        placeholder="Optional"
        maxLength={LIMITS.messageLength}
      />
    </FormDialog>
  );
}
