import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { latestVersionOf } from '../../client/files.ts';
import type { FileInfo, Me, Version } from '../../client/index.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { isCollaborator } from '../common/roles.ts';
import { formatInstant } from '../common/times.ts';
import { crumbsTo, topCrumb } from '../lists/crumbs.ts';
import { FileCollaborators } from '../sharing/Collaborators.tsx';
import { type FileInFolder, folderLinkOf } from '../sharing/link.ts';
import { FileSharing } from '../sharing/Sharing.tsx';
import { api } from '../state/api.ts';
import { reloadWith, useQuery } from '../state/queries.ts';
import { toast } from '../state/toast.ts';
import { Breadcrumbs } from '../ui/Breadcrumbs.tsx';
import { Button } from '../ui/Button.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Field.tsx';
import { Named } from '../ui/FileName.tsx';
import { type Entered, Form } from '../ui/Form.tsx';
import { Icon } from '../ui/Icon.tsx';
import { NotFound, PageTitle } from '../ui/PageTitle.tsx';
import { Notice, Pending } from '../ui/States.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { VersionList } from '../versions/VersionList.tsx';
import { Details } from './Details.tsx';
import { FileHead } from './FileHead.tsx';
import { Preview } from './Preview.tsx';
import { Suggestions } from './Suggestions.tsx';

function askToPublish(fileId: string, { versionNumber, filename, createdAt }: Version): void {
  async function publish(): Promise<void> {
    await api.updateFile(fileId, { publish: true, baseVersion: versionNumber });
    toast(`Version ${versionNumber} is published`);
  }
  openDialog(
    <FormDialog title={`Publish version ${versionNumber}?`} action="Publish" onSubmit={publish}>
      <p>
        Anyone with the link then gets <Named>{filename}</Named> as it was on {formatInstant(createdAt)}.
      </p>
    </FormDialog>,
  );
}

/** For the owner of a public file whose link gives nothing. */
function Unpublished({ file }: { file: FileInfo }): VNode {
  const latest = useQuery(['file', file.id, 'latest', file.versionNumber], () =>
    latestVersionOf(api, file.id),
  ).value;
  const action = latest && (
    <Button onClick={() => askToPublish(file.id, latest)}>Publish version {latest.versionNumber}</Button>
  );
  return (
    <Notice action={action}>
      The link gives nothing: the version that it gave is gone, and the one that is now the latest was never
      published.
    </Notice>
  );
}

function Unlock({ fileId, onUnlock }: { fileId: string; onUnlock: (password: string) => void }): VNode {
  async function submit(entered: Entered): Promise<void> {
    const password = entered('password');
    await api.getMetadata(fileId, { password });
    onUnlock(password);
  }

  return (
    <div class="card state">
      <Icon name="key" />
      <PageTitle>This file has a password</PageTitle>
      <Form onSubmit={submit} action="Unlock" tone="primary">
        <Field label="Password" name="password" type="password" required />
      </Form>
    </div>
  );
}

async function loadFile(fileId: string, password: string | undefined): Promise<FileInFolder> {
  const file = await api.getMetadata(fileId, { password });
  if (!file.folderId) return { file };
  const folder = await api.getFolder(file.folderId);
  return 'role' in folder ? { file, folder, folderLink: await folderLinkOf(file, folder) } : { file };
}

function FileView(props: FileInFolder & { me: Me; password?: string }): VNode {
  const { file, folder, folderLink, me, password } = props;
  const isOwner = file.role === 'OWNER';
  return (
    <>
      <Breadcrumbs
        crumbs={folder ? crumbsTo(folder, file.path ?? '') : [topCrumb(isCollaborator(file.role))]}
      />
      <FileHead file={file} folder={folder} folderLink={folderLink} password={password} />
      {isOwner && linkStateOf(file) === 'unpublished' && <Unpublished file={file} />}
      <div class="columns">
        <div>
          <UploadList me={me} fileId={file.id} />
          <Suggestions file={file} password={password} />
          {/* A stranger's preview would spend one of the file's downloads. */}
          {file.role && <Preview key={file.sha256} file={file} />}
          {file.role ? <VersionList file={file} folder={folder} /> : <Details file={file} me={me} />}
        </div>
        <div>
          {isOwner && <FileSharing file={file} folderLink={folderLink} />}
          {isOwner && <FileCollaborators fileId={file.id} />}
          {file.role && <Details file={file} folder={folder} me={me} />}
        </div>
      </div>
    </>
  );
}

export function FilePage({ fileId, me }: { fileId: string; me: Me }): VNode {
  const [password, setPassword] = useState<string>();
  const loading = useQuery(
    ['file', fileId, password],
    () => loadFile(fileId, password),
    reloadWith(password),
  );
  const code = loading.failure?.code;
  // The owner has changed it, and each reload with the old one would spend a try.
  useLayoutEffect(() => {
    if (code === 'WRONG_PASSWORD') setPassword(undefined);
  }, [code]);

  if (code === 'NOT_FOUND') {
    return (
      <NotFound title="No such file">
        It may be in the trash, have expired or been deleted, or it is not shared with you.
      </NotFound>
    );
  }
  if (code === 'PASSWORD_REQUIRED' || code === 'WRONG_PASSWORD')
    return <Unlock fileId={fileId} onUnlock={setPassword} />;
  if (loading.value) return <FileView {...loading.value} me={me} password={password} />;
  return (
    <div class="card">
      <Pending from={loading} what="this file" rows={4} />
    </div>
  );
}
