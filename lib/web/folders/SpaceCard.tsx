import type { VNode } from 'preact';
import type { Folder } from '../../client/index.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { describeKeep } from '../../wording/keep.ts';
import { isOwn, makerOf, mayArrange } from '../common/people.ts';
import { Setting } from '../sharing/LinkSettings.tsx';
import { LINKS } from '../state/route.ts';
import { Age, Name } from '../ui/labels.tsx';
import { Card, Facts } from '../ui/layout.tsx';
import { KeepDialog } from './KeepDialog.tsx';

const sizeOf = (bytes: number | null): string => (bytes === null ? 'Being counted' : formatSize(bytes));

/** What a folder holds, when it was last pushed to, and what it keeps. */
export function SpaceCard({ folder }: { folder: Folder }): VNode {
  const { id, files, bytes, historyBytes, trashBytes, lastPush, keep } = folder;
  const kept = keep ? `Keeps ${describeKeep(keep)}` : 'Keeps every version';
  return (
    <Card title="Space and history">
      <Facts
        entries={{
          Files: files === null ? sizeOf(null) : `${plural(files, 'file')} · ${sizeOf(bytes)}`,
          History: historyBytes === null ? sizeOf(null) : `${formatSize(historyBytes)} of older versions`,
          Trash: (
            <>
              {sizeOf(trashBytes)}
              {mayArrange(folder) && (
                <>
                  {' '}
                  · <a href={LINKS.folderTrash(id)}>Files deleted from it</a>
                </>
              )}
            </>
          ),
          'Last push': lastPush ? (
            <>
              <Age since={lastPush.at} />, by <Name>{makerOf(lastPush)}</Name>
            </>
          ) : (
            'None yet'
          ),
        }}
      />
      <div class="card-body keep-setting">
        {isOwn(folder) ? (
          <Setting
            name="What to keep"
            value={kept}
            isSet={keep !== null}
            dialog={<KeepDialog folder={folder} />}
          />
        ) : (
          <small>{kept}</small>
        )}
      </div>
    </Card>
  );
}
