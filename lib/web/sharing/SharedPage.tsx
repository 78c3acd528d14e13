import type { VNode } from 'preact';
import { api } from '../api.ts';
import { Endings } from '../files/Endings.tsx';
import { ListedFile } from '../files/ListedFile.tsx';
import { SharedFolders } from '../folders/FolderCards.tsx';
import { usePages } from '../hooks/usePages.ts';
import { Badge } from '../ui/Badge.tsx';
import { PagedList } from '../ui/PagedList.tsx';
import { PageTitle } from '../ui/PageTitle.tsx';
import { Empty } from '../ui/States.tsx';
import { isCollaborator, ROLE_NAMES } from './roles.ts';

export function SharedPage(): VNode {
  const pages = usePages(['list', 'shared'], (page) => api.listShared(page));
  const empty = (
    <Empty icon="people" title="No single files are shared with you">
      <p>When someone adds you to a file or folder as a collaborator, it appears here.</p>
    </Empty>
  );

  return (
    <>
      <PageTitle>Shared with me</PageTitle>
      <SharedFolders />
      <div class="card">
        <PagedList pages={pages} what="shared files" empty={empty}>
          {(file) => (
            <ListedFile
              key={file.id}
              fileId={file.id}
              name={file.name}
              version={file}

              facts={<span>From {file.owner}</span>}
              badges={
                <>
                  <Endings {...file} />
                  {isCollaborator(file.role) && <Badge>{ROLE_NAMES[file.role]}</Badge>}
                </>
              }
            />
          )}
        </PagedList>
      </div>
    </>
  );
}
