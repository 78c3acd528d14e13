import type { VNode } from 'preact';
import { isCollaborator, ROLE_NAMES } from '../common/roles.ts';
import { ListedFile } from '../items/ListedFile.tsx';
import { PagedList, usePages } from '../lists/PagedList.tsx';
import { Endings } from '../sharing/badges.tsx';
import { api } from '../state/api.ts';
import { Badge } from '../ui/Badge.tsx';
import { PageTitle } from '../ui/PageTitle.tsx';
import { Empty } from '../ui/States.tsx';
import { SharedFolders } from './FolderCards.tsx';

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
