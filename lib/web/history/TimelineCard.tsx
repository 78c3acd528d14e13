import type { VNode } from 'preact';
import type { Folder, Snapshot } from '../../client/index.ts';
import { CHANGE_ACTIONS } from '../../contract/enums.ts';
import { actorName, isOwn, makerOf } from '../common/people.ts';
import { formatInstant } from '../common/times.ts';
import { PagedList } from '../lists/PagedList.tsx';
import { type HistoryView, LINKS } from '../state/route.ts';
import { Button } from '../ui/Button.tsx';
import { Badge, Name } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { askToUndo } from './RewindDialog.tsx';
import { type Burst, readTimeline, type TimelineRow } from './timeline.ts';

const ENTRIES_PER_PAGE = 10;

const COUNTED = ['added', 'changed', 'moved', 'trashed'] as const;

const countsInWords = (counts: readonly (readonly [action: string, count: number])[]): string =>
  counts.flatMap(([action, count]) => (count > 0 ? `${count} ${action}` : [])).join(', ');

function burstFacts({ changes, isCut }: Burst): string[] {
  const actors = new Set(changes.flatMap(({ by }) => (by === null ? [] : actorName(by))));
  const counts = CHANGE_ACTIONS.map(
    (wanted) => [wanted, changes.filter(({ action }) => action === wanted).length] as const,
  );
  return [[...actors].join(', '), isCut ? `${changes.length} changes or more` : countsInWords(counts)];
}

function snapshotFacts(snapshot: Snapshot): string[] {
  const { startedAt, at, rewoundTo } = snapshot;
  const who = makerOf(snapshot);
  // The counts of one that was never open are those of the bursts below it.
  if (at === startedAt) return [`Snapshot by ${who}`];
  // All that a rewind adds has been there before.
  const wordFor = (action: string): string =>
    rewoundTo !== null && action === 'added' ? 'restored' : action;
  const counts = countsInWords(COUNTED.map((action) => [wordFor(action), snapshot[action]]));
  return [
    rewoundTo === null ? `Push by ${who}` : `Rewind by ${who}`,
    rewoundTo === null ? '' : `to ${formatInstant(rewoundTo)}`,
    at === null ? '' : counts || 'no change',
  ];
}

function StateBadge({ row: { snapshot, isWhole } }: { row: TimelineRow }): VNode | null {
  if (!isWhole) return <Badge>Thinned out</Badge>;
  if (snapshot?.at !== null) return null;
  return <Badge tone="warning">{snapshot.interrupted ? 'Interrupted' : 'Not finished'}</Badge>;
}

function EntryRow({ folder, row, view }: { folder: Folder; row: TimelineRow; view: HistoryView }): VNode {
  const { after, at, snapshot, burst } = row;
  const time = formatInstant(at);
  const name = snapshot?.name;
  const facts = burst
    ? burstFacts(burst)
    : snapshot
      ? snapshotFacts(snapshot)
      : ['Kept when the history was thinned'];
  // Whoever compares one time after another stays with that view.
  const showsLog = after < at && (view.at === undefined || view.showsLog);
  const link = LINKS.history(folder.id, { at, after, prefix: view.prefix, showsLog });
  const title = (
    <a
      class={row.isWhole ? 'row-title row-link' : 'row-title'}
      href={row.isWhole ? link : undefined}
      aria-current={(view.at === at && (view.after ?? after) === after) || undefined}
    >
      {name ? <Name>{name}</Name> : time}
    </a>
  );
  const mayUndo = snapshot?.rewoundTo && row.wasWholeBefore && isOwn(folder);
  return (
    <Row title={title} facts={[name && time, ...facts]} note={<StateBadge row={row} />}>
      {mayUndo && (
        <Button label={`Undo the rewind of ${time}`} onClick={() => askToUndo(folder, snapshot.startedAt)}>
          Undo
        </Button>
      )}
    </Row>
  );
}

export function TimelineCard({ folder, view }: { folder: Folder; view: HistoryView }): VNode {
  return (
    <Card title="Timeline">
      <PagedList
        name={['list', folder.id, 'timeline']}
        load={(options) => readTimeline(folder.id, { ...options, limit: ENTRIES_PER_PAGE })}
        what="the timeline"
        class="bands"
        empty={<small class="card-body">Nothing has happened yet.</small>}
      >
        {(row) => <EntryRow key={row.snapshot?.id ?? row.at} {...{ folder, row, view }} />}
      </PagedList>
    </Card>
  );
}
