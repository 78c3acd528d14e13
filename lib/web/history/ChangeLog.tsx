import type { VNode } from 'preact';
import type { Change, Page, PageOptions } from '../../client/index.ts';
import { formatSize } from '../../wording/figures.ts';
import { actorName } from '../common/people.ts';
import { formatInstant, shiftedBy } from '../common/times.ts';
import { PagedList } from '../lists/PagedList.tsx';
import { api } from '../state/api.ts';
import { LINKS } from '../state/route.ts';
import { IconButton } from '../ui/Button.tsx';
import type { IconName } from '../ui/Icon.tsx';
import { Name } from '../ui/labels.tsx';
import { Row } from '../ui/Row.tsx';
import { Empty } from '../ui/States.tsx';

const ACTIONS: Record<Change['action'], readonly [words: string, IconName]> = {
  added: ['Added', 'plus'],
  changed: ['Changed', 'edit'],
  moved: ['Moved', 'move'],
  trashed: ['Trashed', 'trash'],
  restored: ['Restored', 'revert'],
  expired: ['Expired', 'clock'],
  deleted: ['Deleted', 'close'],
};

/** Where a rewind puts a file for a moment, out of another's way. */
const isAside = (path: string | null): boolean => /^\.rewinding-[0-9a-f]+$/.test(path ?? '');

function whereabouts({ path, fromPath }: Change): VNode | string | false {
  if (fromPath === null) return false;
  if (path === null) return 'out of the folder';
  if (isAside(path)) return 'out of another file’s way';
  return isAside(fromPath) ? (
    'back to its place'
  ) : (
    <>
      from <Name>{fromPath}</Name>
    </>
  );
}

function ChangeRow({ folderId, change }: { folderId: string; change: Change }): VNode {
  const { at, action, path, fromPath, versionNumber, size, by } = change;
  const [verb, icon] = ACTIONS[action];
  // A file that is deleted loses its name.
  const words = action === 'deleted' && path !== null ? 'Version deleted' : verb;
  const name = (isAside(path) ? null : path) ?? fromPath;
  const facts = [
    by === null ? words : `${words} by ${actorName(by)}`,
    whereabouts(change),
    formatInstant(at, 'medium'),
    versionNumber && size !== null ? `version ${versionNumber}, ${formatSize(size)}` : '',
  ];
  const title = name ?? <span class="row-title muted">A file that is deleted for good</span>;
  const justBefore = LINKS.history(folderId, { at: shiftedBy(at, -1) });
  return (
    <Row class="past" picture={icon} title={title} facts={facts}>
      <IconButton
        icon="history"
        label={`See the folder before this change${name === null ? '' : ` to ${name}`}`}
        onClick={() => (location.hash = justBefore)}
      />
    </Row>
  );
}

/** The changes after one time and up to another, newest first. */
export function ChangeLog({ folderId, after, at }: { folderId: string; after?: string; at?: string }): VNode {
  const before = at && shiftedBy(at, 1);
  const load = (options: PageOptions): Promise<Page<Change>> =>
    api.listChanges(folderId, { ...options, after, before });
  return (
    <PagedList
      name={['list', folderId, 'changes', after, at]}
      load={load}
      what="the changes"
      empty={<Empty icon="history" title="No changes are on record" />}
    >
      {(change) => <ChangeRow key={change.id} folderId={folderId} change={change} />}
    </PagedList>
  );
}
