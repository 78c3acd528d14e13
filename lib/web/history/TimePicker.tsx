import type { VNode } from 'preact';
import { plural } from '../../wording/figures.ts';
import { formatInstant, localTime } from '../common/times.ts';
import type { Loading } from '../state/queries.ts';
import { Field, Form } from '../ui/Form.tsx';
import { Card } from '../ui/layout.tsx';
import { Loaded } from '../ui/States.tsx';
import type { Burst } from './bursts.ts';

const SHOWN_BURSTS = 8;

interface TimePickerProps {
  at: string | undefined;
  recent: Loading<{ bursts: Burst[] }>;
  linkTo: (at: string) => string;
}

function BurstRow({ burst, at, linkTo }: Omit<TimePickerProps, 'recent'> & { burst: Burst }): VNode {
  const justBefore = new Date(burst.startMs - 1).toISOString();
  return (
    <li class="row">
      <div class="row-text">
        <a class="row-title row-link" href={linkTo(justBefore)} aria-current={justBefore === at || undefined}>
          Before {formatInstant(new Date(burst.startMs).toISOString())}
        </a>
        <small class="facts">
          {burst.saved > 0 && <span>{plural(burst.saved, 'file')} saved</span>}
          {burst.trashed > 0 && <span>{plural(burst.trashed, 'file')} deleted</span>}
        </small>
      </div>
    </li>
  );
}

export function TimePicker({ at, recent, linkTo }: TimePickerProps): VNode {
  const shownTime = at && localTime(new Date(at), 'seconds');

  function show(typed: string): void {
    const time = new Date(typed);
    if (!(time.getTime() <= Date.now())) throw new Error('That time has not come yet. Pick an earlier one.');
    // The field has no milliseconds, and sending it untouched must change nothing.
    if (time.getTime() !== new Date(shownTime ?? '').getTime()) location.hash = linkTo(time.toISOString());
  }

  return (
    <div>
      <Card title="Pick a time" padded>
        <Form onSubmit={(entered) => show(entered('time'))} action="Show">
          <Field
            key={at}
            label="Date and time"
            hint="In your time zone."
            name="time"
            type="datetime-local"
            step={1}
            required
            defaultValue={shownTime}
          />
        </Form>
      </Card>
      <Card title="Recent changes">
        <Loaded from={recent} what="the recent changes">
          {({ bursts }) =>
            bursts.length === 0 ? (
              <small class="card-body">None yet.</small>
            ) : (
              <>
                <ul class="bands">
                  {bursts.slice(0, SHOWN_BURSTS).map((burst) => (
                    <BurstRow key={burst.startMs} {...{ burst, at, linkTo }} />
                  ))}
                </ul>
                <small class="card-foot">Only each file’s last change is counted.</small>
              </>
            )
          }
        </Loaded>
      </Card>
    </div>
  );
}
