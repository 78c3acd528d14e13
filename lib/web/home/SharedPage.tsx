import type { VNode } from 'preact';
import type { FileInfo } from '../../client/index.ts';
import { isCollaborator, ROLE_NAMES } from '../common/people.ts';
import { ListedFile } from '../items/ListedFile.tsx';
import { PagedList } from '../lists/PagedList.tsx';
import { Endings } from '../sharing/link.tsx';
import { api } from '../state/api.ts';
import { Badge } from '../ui/labels.tsx';
import { PageTitle } from '../ui/layout.tsx';
import { Empty } from '../ui/States.tsx';
import { SharedFolders } from './FolderCards.tsx';

function SharedRow({ file }: { file: FileInfo }): VNode {
  const { id, name, owner, role } = file;
  const badges = (
    <>
      <Endings {...file} />
      {isCollaborator(role) && <Badge>{ROLE_NAMES[role]}</Badge>}
    </>
  );
  return <ListedFile fileId={id} title={name} version={file} facts={[`From ${owner}`]} badges={badges} />;
}

export function SharedPage(): VNode {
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
        <PagedList
          name={['list', 'shared']}
          load={(page) => api.listShared(page)}
          what="shared files"
          empty={empty}
        >
          {(file) => <SharedRow key={file.id} file={file} />}
        </PagedList>
      </div>
    </>
  );
}
