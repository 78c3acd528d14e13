import type { VNode } from 'preact';
import type { Folder, Snapshot } from '../../client/index.ts';
import { lastWholeTime, type WholeTime } from '../../client/wholeTime.ts';
import { visibleName } from '../../wording/figures.ts';
import { isOwn, mayArrange } from '../common/people.ts';
import { formatInstant, shiftedBy } from '../common/times.ts';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { type HistoryView, LINKS } from '../state/route.ts';
import { Button } from '../ui/Button.tsx';
import { openDialog } from '../ui/Dialog.tsx';
import { Card } from '../ui/layout.tsx';
import { Empty, Notice, Pending } from '../ui/States.tsx';
import { ChangeLog } from './ChangeLog.tsx';
import { ComparedFiles } from './ComparedFiles.tsx';
import { NameDialog } from './NameDialog.tsx';
import { askToRewind } from './RewindDialog.tsx';

/** The snapshot that ends at a time is among the last few that started by then. */
const SNAPSHOTS_LOOKED_AT = 10;

interface Opened extends WholeTime {
  readonly snapshot?: Snapshot;
  readonly thinnedBefore: string | null;
}

/** An entry of the timeline is opened as it is, even within a push. Any other time gives way to the last whole one. */
async function openTime(folder: Folder, asked: string, isEntry: boolean): Promise<Opened> {
  const [whole, { items, thinnedBefore, keptTimes }] = await Promise.all([
    lastWholeTime(api, folder, asked),
    api.listSnapshots(folder.id, { before: shiftedBy(asked, 1), limit: SNAPSHOTS_LOOKED_AT }),
  ]);
  const isKept = asked >= (thinnedBefore ?? '') || keptTimes.includes(asked);
  const opened = isEntry && isKept ? { ...whole, at: asked, thinned: false } : whole;
  const ending = items.filter(({ at }) => at !== null && at === opened.at);
  return { ...opened, thinnedBefore, snapshot: ending.find(({ name }) => name !== null) ?? ending[0] };
}

interface TimeProps {
  folder: Folder;
  /** The time in the address, which may not be the one that is shown. */
  asked: string;
}

function TimeNotice({ folder, asked, opened }: TimeProps & { opened: Opened }): VNode | null {
  const { at, within, thinned } = opened;
  const time = formatInstant(asked, 'medium');
  if (thinned) return <Notice>{time} has been thinned out. This is the last kept time before it.</Notice>;
  if (!within) return null;
  const noun = within.rewoundTo === null ? 'push' : 'rewind';
  const work = within.at === null ? `after the start of a ${noun} that has not finished` : `within a ${noun}`;
  if (at === asked) return <Notice>This time lies {work}, so it may hold only a part of that.</Notice>;
  const literally = (
    <a class="button" href={LINKS.history(folder.id, { at: asked, after: within.startedAt })}>
      Show that time anyway
    </a>
  );
  return (
    <Notice action={literally}>
      {time} lies {work}. This is the folder just before that.
    </Notice>
  );
}

function Actions({ folder, at, snapshot }: { folder: Folder; at: string; snapshot?: Snapshot }): VNode {
  const isNamed = Boolean(snapshot?.name);
  const name = (): void => openDialog(<NameDialog {...{ folder, at, snapshot }} />);
  return (
    <div class="cluster">
      {(isNamed ? isOwn(folder) : mayArrange(folder)) && (
        <Button icon="edit" label={isNamed ? 'Rename this time' : 'Name this time'} onClick={name}>
          {isNamed ? 'Rename' : 'Name'}
        </Button>
      )}
      {isOwn(folder) ? (
        <Button icon="history" tone="primary" onClick={() => askToRewind({ folder, at })}>
          Rewind to this time
        </Button>
      ) : (
        <small>Only the owner can rewind.</small>
      )}
    </div>
  );
}

/** The folder at one time: what led to it, what differs now, and what it held. */
export function TimeCard({ folder, asked, view }: TimeProps & { view: HistoryView }): VNode {
  const { after, prefix, showsLog } = view;
  const loading = useQuery(['list', folder.id, 'time', asked, after], () =>
    openTime(folder, asked, after !== undefined),
  );
  const opened = loading.value;
  if (!opened?.at) {
    return (
      <div class="card">
        {opened ? (
          <Empty icon="history" title="That time has been thinned out">
            <p>No earlier time is kept either. The timeline has those that are.</p>
          </Empty>
        ) : (
          <Pending from={loading} what="that time" rows={3} />
        )}
      </div>
    );
  }

  const { at, snapshot, thinnedBefore } = opened;
  const logStart = after !== undefined && after < at ? after : undefined;
  const time = formatInstant(at, 'medium');
  const linkTo = (shown: HistoryView): string => LINKS.history(folder.id, { at: asked, after, ...shown });
  const views = [
    ['What happened', { showsLog: true }, showsLog],
    ['What differs now', {}, !showsLog && prefix === undefined],
    ['As it was', { prefix: '' }, !showsLog && prefix !== undefined],
  ] as const;
  return (
    <Card
      title={snapshot?.name ? `${visibleName(snapshot.name)} · ${time}` : time}
      action={<Actions {...{ folder, at, snapshot }} />}
    >
      <nav class="views" aria-label="Views">
        {views.map(([words, shown, isCurrent]) => (
          <a key={words} href={linkTo(shown)} aria-current={isCurrent ? true : undefined}>
            {words}
          </a>
        ))}
      </nav>
      <TimeNotice {...{ folder, asked, opened }} />
      {showsLog && thinnedBefore !== null && (logStart ?? '') < thinnedBefore && (
        <Notice>
          Changes before {formatInstant(thinnedBefore)} have been thinned out, so some are missing here.
        </Notice>
      )}
      {showsLog ? (
        <ChangeLog folderId={folder.id} after={logStart} at={at} />
      ) : (
        <ComparedFiles {...{ folder, at, prefix }} linkTo={(directory) => linkTo({ prefix: directory })} />
      )}
    </Card>
  );
}
