import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { formatSize, plural, visibleName } from '../../wording/figures.ts';
import { noteDownload } from '../common/browserStorage.ts';
import { isCollaborator, mayArrange, mayEdit, maySuggest, ROLE_NAMES } from '../common/people.ts';
import { prefixOf } from '../common/prefixes.ts';
import { askToMove } from '../items/MoveDialog.tsx';
import { Endings, FileAccess } from '../sharing/badges.tsx';
import type { OpenFile } from '../sharing/link.ts';
import { toastFailure } from '../state/feedback.ts';
import { invalidate } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import type { Picked } from '../transfers/picked.ts';
import { moveToTrash } from '../trash/actions.tsx';
import { Button } from '../ui/Button.tsx';
import { copyLink } from '../ui/Copy.tsx';
import { openDialog } from '../ui/Dialog.tsx';
import { Badge } from '../ui/labels.tsx';
import { PageTitle } from '../ui/layout.tsx';
import { dropTarget } from '../uploads/FileIntake.tsx';
import { FilePicker } from '../uploads/FilePicker.tsx';
import { addPickedVersion, askToAddVersion, askToRename, SuggestDialog } from './fileDialogs.tsx';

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
