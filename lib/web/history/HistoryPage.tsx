import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Folder } from '../../client/index.ts';
import { visibleName } from '../../wording/figures.ts';
import { localTime } from '../common/times.ts';
import { Breadcrumbs, crumbsTo } from '../lists/Breadcrumbs.tsx';
import { type HistoryView, LINKS } from '../state/route.ts';
import { Field, Form } from '../ui/Form.tsx';
import { Card, PageTitle } from '../ui/layout.tsx';
import { ChangeLog } from './ChangeLog.tsx';
import { TimeCard } from './TimeCard.tsx';
import { TimelineCard } from './TimelineCard.tsx';

function TimePicker({ at, linkTo }: { at: string | undefined; linkTo: (at: string) => string }): VNode {
  const shownTime = at && localTime(new Date(at), 'seconds');

  function show(typed: string): void {
    const time = new Date(typed);
    if (!(time.getTime() <= Date.now())) throw new Error('That time has not come yet. Pick an earlier one.');
    // The field has no milliseconds, and sending it untouched must change nothing.
    if (time.getTime() !== new Date(shownTime ?? '').getTime()) location.hash = linkTo(time.toISOString());
  }

  return (
    <div class="card card-body time-picker">
      <Form onSubmit={(entered) => show(entered('time'))} action="Show">
        <Field
          key={at}
          label="Date and time, in your zone"
          name="time"
          type="datetime-local"
          step={1}
          required
          defaultValue={shownTime}
        />
      </Form>
    </div>
  );
}

export function HistoryPage({ folder, view }: { folder: Folder; view: HistoryView }): VNode {
  const { at, after, prefix } = view;
  const result = useRef<HTMLDivElement>(null);

  // It may lie below the timeline or above the part on screen, where a new time would seem to do nothing.
  useLayoutEffect(() => {
    const top = result.current?.getBoundingClientRect().top ?? 0;
    if (at !== undefined && (top < 0 || top > innerHeight / 2)) result.current?.scrollIntoView();
  }, [at]);

  return (
    <>
      <Breadcrumbs crumbs={crumbsTo(folder, '')} />
      <PageTitle>{`History of ${visibleName(folder.name)}`}</PageTitle>
      <div class="columns history">
        <div>
          <TimePicker at={at} linkTo={(time) => LINKS.history(folder.id, { at: time, prefix })} />
          <TimelineCard folder={folder} view={view} />
        </div>
        <div ref={result} class="opened-time">
          {at === undefined ? (
            <Card title="Latest changes">
              <ChangeLog folderId={folder.id} />
            </Card>
          ) : (
            <TimeCard key={`${at} ${after ?? ''}`} folder={folder} asked={at} view={view} />
          )}
        </div>
      </div>
    </>
  );
}
