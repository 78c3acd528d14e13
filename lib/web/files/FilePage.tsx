import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import type { FileInfo, Folder, Me } from '../../client/index.ts';
import { linkStateOf } from '../../wording/sharing.ts';
import { api } from '../api.ts';
import { crumbsTo, topCrumb } from '../folders/crumbs.ts';
import { FileCollaborators } from '../sharing/Collaborators.tsx';
import { type FolderLink, folderLinkOf } from '../sharing/folderLink.ts';
import { isCollaborator } from '../sharing/roles.ts';
import { FileSharing } from '../sharing/Sharing.tsx';
import { Suggestions } from '../sharing/Suggestions.tsx';
import { Unlock } from '../sharing/Unlock.tsx';
import { Unpublished } from '../sharing/Unpublished.tsx';
import { NotFound } from '../shell/NotFound.tsx';
import { reloadWith, useQuery } from '../state/queries.ts';
import { Breadcrumbs } from '../ui/Breadcrumbs.tsx';
import { Pending } from '../ui/States.tsx';
import { UploadList } from '../uploads/UploadList.tsx';
import { Details } from './Details.tsx';
import { FileHead } from './FileHead.tsx';
import { Preview } from './Preview.tsx';
import { VersionList } from './versions/Timeline.tsx';

interface LoadedFile {
  file: FileInfo;
  /** Absent too where the reader has a role on the file alone. */
  folder?: Folder;
  folderLink?: FolderLink;
}

async function loadFile(fileId: string, password: string | undefined): Promise<LoadedFile> {
  const file = await api.getMetadata(fileId, { password });
  if (!file.folderId) return { file };
  const folder = await api.getFolder(file.folderId);
  return 'role' in folder ? { file, folder, folderLink: await folderLinkOf(file, folder) } : { file };
}

function FileView({
  file,
  folder,
  folderLink,
  me,
  password,
}: LoadedFile & { me: Me; password?: string }): VNode {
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
