import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { latestVersionOf } from '../../client/files.ts';
import type { FileInfo, ScanResult, Version } from '../../client/index.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { isCollaborator } from '../common/people.ts';
import { formatInstant } from '../common/times.ts';
import { Breadcrumbs, crumbsTo, topCrumb } from '../lists/Breadcrumbs.tsx';
import { Collaborators, LeaveButton } from '../sharing/Collaborators.tsx';
import { folderLinkOf, type OpenFile } from '../sharing/link.tsx';
import { FileSharing } from '../sharing/Sharing.tsx';
import { api } from '../state/api.ts';
import { toast } from '../state/feedback.ts';
import { reloadWith, useQuery } from '../state/queries.ts';
import { Button } from '../ui/Button.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Form } from '../ui/Form.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Named } from '../ui/labels.tsx';
import { Card, Facts, NotFound, PageTitle } from '../ui/layout.tsx';
import { Notice, Pending } from '../ui/States.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { VersionList } from '../versions/VersionList.tsx';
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

const SCANS: Record<ScanResult, string> = {
  clean: 'Clean on VirusTotal',
  unknown: 'Unknown to VirusTotal',
  unavailable: 'VirusTotal did not answer',
  skipped: 'Not scanned',
};

function Details({ file }: { file: OpenFile }): VNode {
  // A role that comes with the folder is left there.
  const mayLeave = isCollaborator(file.role) && !file.folder;
  return (
    <Card title="Details" action={mayLeave && <LeaveButton of="file" id={file.id} name={file.name} />}>
      <Facts
        entries={{
          Owner: file.owner,
          Created: formatInstant(file.createdAt),
          Type: file.mimeType,
          Malware: file.scan && SCANS[file.scan],
          'File id': <code>{file.id}</code>,
          'SHA-256': <code>{file.sha256}</code>,
        }}
      />
    </Card>
  );
}

async function loadFile(fileId: string, password: string | undefined): Promise<OpenFile> {
  const file = { ...(await api.getMetadata(fileId, { password })), typedPassword: password };
  if (!file.folderId) return file;
  const folder = await api.getFolder(file.folderId);
  return 'role' in folder ? { ...file, folder, folderLink: await folderLinkOf(file, folder) } : file;
}

function FileView({ file }: { file: OpenFile }): VNode {
  const { folder, role } = file;
  const isOwner = role === 'OWNER';
  return (
    <>
      <Breadcrumbs crumbs={folder ? crumbsTo(folder, file.path ?? '') : [topCrumb(isCollaborator(role))]} />
      <FileHead file={file} />
      {isOwner && linkStateOf(file) === 'unpublished' && <Unpublished file={file} />}
      <div class="columns">
        <div>
          <UploadList fileId={file.id} />
          <Suggestions file={file} />
          {/* A stranger's preview would spend one of the file's downloads. */}
          {role && <Preview key={file.sha256} file={file} />}
          {role ? <VersionList file={file} /> : <Details file={file} />}
        </div>
        <div>
          {isOwner && <FileSharing file={file} />}
          {isOwner && <Collaborators of="file" id={file.id} />}
          {role && <Details file={file} />}
        </div>
      </div>
    </>
  );
}

export function FilePage({ fileId }: { fileId: string }): VNode {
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
  if (loading.value) return <FileView file={loading.value} />;
  return (
    <div class="card">
      <Pending from={loading} what="this file" rows={4} />
    </div>
  );
}
