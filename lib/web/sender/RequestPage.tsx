import type { VNode } from 'preact';
import type { RequestTerms } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { formatInstant } from '../common/times.ts';
import { useQuery } from '../state/queries.ts';
import { useStore } from '../state/store.ts';
import { Field } from '../ui/Form.tsx';
import { Layers } from '../ui/Icon.tsx';
import { PageTitle } from '../ui/layout.tsx';
import { Pending } from '../ui/States.tsx';
import { Toast } from '../ui/Toast.tsx';
import { FilePicker } from '../uploads/FilePicker.tsx';
import { DropOverlay, type Take, useIntake } from '../uploads/useIntake.tsx';
import { loadTerms, senderName, sendFiles, terms } from './sender.ts';
import { Sending } from './Sending.tsx';
import { unfinished } from './unfinished.ts';

const take: Take = (picked) => {
  if (typeof terms.get() === 'object') sendFiles(picked.map(({ file }) => file));
};

function describeRoom({ filesLeft, bytesLeft, maxFileSize }: RequestTerms): string {
  if (filesLeft === 1) return `One file of up to ${formatSize(Math.min(bytesLeft, maxFileSize))}.`;
  const each = maxFileSize < bytesLeft ? ` and ${formatSize(maxFileSize)} each` : '';
  return `Up to ${plural(filesLeft, 'file')}, ${formatSize(bytesLeft)} in all${each}.`;
}

function Picker({ asked }: { asked: RequestTerms }): VNode {
  return (
    <>
      <Field
        label="Your name (optional)"
        autocomplete="name"
        dir="auto"
        maxLength={LIMITS.senderNameLength}
        value={useStore(senderName)}
        onInput={(event) => senderName.set(event.currentTarget.value)}
      />
      <div class="request-picker">
        <FilePicker multiple={asked.filesLeft > 1} tone="primary" onPick={sendFiles}>
          Choose files to send
        </FilePicker>
        <p class="pointer-only muted">or drop them anywhere on this page</p>
        <small>
          {describeRoom(asked)}
          {asked.expiresAt && ` Open until ${formatInstant(asked.expiresAt)}.`}
        </small>
        <Layers />
      </div>
      <small>You need no account. Whoever asked for the files decides who sees them.</small>
    </>
  );
}

function Request({ asked }: { asked: RequestTerms }): VNode {
  const hasUnfinished = useStore(unfinished).length > 0;
  return (
    <>
      <header>
        <PageTitle>{asked.title}</PageTitle>
        {asked.message && <p dir="auto">{asked.message}</p>}
      </header>
      {asked.filesLeft > 0 && asked.bytesLeft > 0 ? (
        <Picker asked={asked} />
      ) : (
        <p class="muted">
          {hasUnfinished
            ? 'The room that is left is kept for what you began below.'
            : 'This request has no room for further files. To send more, ask for a new link.'}
        </p>
      )}
    </>
  );
}

function Closed(): VNode {
  return (
    <header>
      <PageTitle>This link takes no files</PageTitle>
      <p>
        The request has ended or been closed, or the link was cut off. Check that you have all of it, or ask
        whoever sent it for a new one.
      </p>
    </header>
  );
}

/** All that someone without an account sees of an upload request. */
export function RequestPage(): VNode {
  const loading = useQuery(['requests'], loadTerms);
  const asked = useStore(terms);
  const isDragging = useIntake({ taker: () => take });
  return (
    <main class="request-page">
      <p class="brand">Strata</p>
      <div class="card card-body">
        {asked === undefined ? (
          <Pending from={loading} what="the request" rows={2} />
        ) : asked === 'closed' ? (
          <Closed />
        ) : (
          <Request asked={asked} />
        )}
      </div>
      {asked && <Sending />}
      {isDragging && typeof asked === 'object' && <DropOverlay>Drop to send</DropOverlay>}
      <Toast />
    </main>
  );
}
