import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { FileInfo } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { formatSize, plural, visibleName } from '../../wording/figures.ts';
import { downloadedVersionOf, noteDownload } from '../common/browserStorage.ts';
import { isCollaborator, mayArrange, mayEdit, maySuggest, ROLE_NAMES } from '../common/people.ts';
import { prefixOf } from '../common/prefixes.ts';
import { askToMove } from '../items/MoveDialog.tsx';
import { Endings, FileAccess, isGivenOut, type OpenFile } from '../sharing/link.tsx';
import { api } from '../state/api.ts';
import { toastFailure } from '../state/feedback.ts';
import { invalidate } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { hasLimits, newFileChoices, NotApplied } from '../transfers/newFileChoices.tsx';
import type { Picked } from '../transfers/picked.ts';
import { uploadSuggestion, uploadVersions } from '../transfers/start.ts';
import { moveToTrash } from '../trash/actions.tsx';
import { Button } from '../ui/Button.tsx';
import { copyLink } from '../ui/Copy.tsx';
import { askForName, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Select } from '../ui/Form.tsx';
import { Badge, Named } from '../ui/labels.tsx';
import { PageTitle } from '../ui/layout.tsx';
import { dropTarget } from '../uploads/FileIntake.tsx';
import { FilePicker } from '../uploads/FilePicker.tsx';

function askToRename(file: FileInfo): void {
  const rename = (name: string): Promise<FileInfo> =>
    api.updateFile(file.id, { name: name.trim() ? name : null });
  const hint = 'Leave it empty to follow the latest version’s name.';
  askForName('Rename file', 'Rename', rename, { defaultValue: file.name, required: false, hint });
}

/** A stray drop or paste must not change what a shared link gives. */
function askToAddVersion(file: OpenFile, content: File): void {
  const add = (): void => uploadVersions([{ fileId: file.id, file: content }]);
  openDialog(
    <FormDialog title="Add a new version?" action="Add version" onSubmit={add}>
      <p>
        <Named>{content.name}</Named> becomes the latest version of <Named>{file.name}</Named>.
        {isGivenOut(file) && ' The public link gives it.'}
      </p>
      <NotApplied of={newFileChoices.get()} where="on a file’s page" />
    </FormDialog>,
  );
}

/** A file that was picked is no accident, so this asks only if it would go without what was chosen for uploads. */
function addPickedVersion(file: OpenFile, content: File): void {
  if (hasLimits(newFileChoices.get())) askToAddVersion(file, content);
  else uploadVersions([{ fileId: file.id, file: content }]);
}

interface SuggestProps {
  file: OpenFile;
  content: File;
  /** The version that was on screen when the file's page was opened. */
  seenVersion: number;
}

function SuggestDialog({ file, content, seenVersion }: SuggestProps): VNode {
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

const onlyOne =
  (take: (content: File) => void) =>
  ([first, second]: readonly Picked[]): void => {
    if (first && !second && !first.path.includes('/')) take(first.file);
    else toastFailure('A version is one file. To upload several, go to Files.');
  };

function ArrangingButtons({ file }: { file: OpenFile }): VNode {
  const { id, name, folder, folderId = null, path } = file;
  const prefix = prefixOf(path ?? '');
  const files = [{ id, name, folderId, path: path ?? undefined }];
  const move = (): void => askToMove({ what: name, files, folder, prefix, directories: [] });
  const trash = (): void =>
    moveToTrash('file', [file], folderId ? LINKS.folder(folderId, prefix) : LINKS.files);
  return (
    <>
      <Button icon="edit" label="Rename file" onClick={() => askToRename(file)} />
      <Button icon="move" label="Move file" onClick={move} />
      <Button once icon="trash" label="Move to the trash" onClick={trash} />
    </>
  );
}

export function FileHead({ file }: { file: OpenFile }): VNode {
  const { folder, role, downloads, maxDownloads } = file;
  const [seenVersion] = useState(file.versionNumber);
  const suggest = (content: File): void => openDialog(<SuggestDialog {...{ file, content, seenVersion }} />);

  function onDownload(): void {
    noteDownload(file.id, file.versionNumber);
    if (maxDownloads !== null) invalidate('file');
  }

  useLayoutEffect(() => {
    const add = (content: File): void => askToAddVersion(file, content);
    if (mayEdit(file)) dropTarget.set({ prompt: 'Drop to add a version', take: onlyOne(add) });
    else if (maySuggest(file)) dropTarget.set({ prompt: 'Drop to suggest a change', take: onlyOne(suggest) });
    return () => dropTarget.set(null);
  }, [file]);

  return (
    <div class="page-head file-head">
      <div>
        <PageTitle>{visibleName(file.name)}</PageTitle>
        <div class="cluster">
          <small>{formatSize(file.size)}</small>
          <FileAccess file={file} />
          {isCollaborator(role) && <Badge>{ROLE_NAMES[role]}</Badge>}
          {!role && maxDownloads !== null && (
            <Badge>{plural(Math.max(0, maxDownloads - downloads), 'download')} left</Badge>
          )}
          <Endings {...file} />
        </div>
      </div>
      <div class="cluster">
        {mayEdit(file) && (
          <FilePicker tone="primary" onPick={([content]) => addPickedVersion(file, content)}>
            New version
          </FilePicker>
        )}
        {maySuggest(file) && (
          <FilePicker tone="primary" onPick={([content]) => suggest(content)}>
            Suggest a change
          </FilePicker>
        )}
        <DownloadButton target={{ fileId: file.id, password: file.typedPassword }} onBegun={onDownload}>
          Download
        </DownloadButton>
        <div class="cluster">
          {file.visibility === 'PUBLIC' && !file.usedUp && (
            <Button icon="link" label="Copy link" onClick={() => void copyLink(file.url)} />
          )}
          {(folder ? mayArrange(folder) : role === 'OWNER') && <ArrangingButtons file={file} />}
        </div>
      </div>
    </div>
  );
}
