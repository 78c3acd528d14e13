import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { latestVersionOf } from '../../client/files.ts';
import type { FileInfo, Suggestion, Uploaded, Version } from '../../client/index.ts';
import { extensionOf } from '../../rules/text/names.ts';
import { formatSize, visibleName } from '../../wording/figures.ts';
import { outdatedWarning } from '../../wording/sharing.ts';
import { formatInstant } from '../common/times.ts';
import type { OpenFile } from '../sharing/link.tsx';
import { api } from '../state/api.ts';
import { explain } from '../state/failure.ts';
import { act } from '../state/feedback.ts';
import { invalidate, reloadWith, useQuery } from '../state/queries.ts';
import { DownloadButton } from '../transfers/DownloadButton.tsx';
import { announceVersion } from '../transfers/start.ts';
import { Button } from '../ui/Button.tsx';
import { closeDialog, DangerDialog, Dialog, openDialog } from '../ui/Dialog.tsx';
import { Form, Switch } from '../ui/Form.tsx';
import { Age, Name, Named } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Avatar, FactLine, Row } from '../ui/Row.tsx';
import { Empty, LoadedList, Notice } from '../ui/States.tsx';
import { Diff, isReadable } from '../versions/Diff.tsx';

interface SuggestionProps {
  file: FileInfo;
  suggestion: Suggestion;
}

function askToDrop(verb: 'Decline' | 'Withdraw', { fileId, id, filename }: Suggestion): void {
  const drop = (): Promise<unknown> => api.deleteSuggestion(fileId, id);
  openDialog(
    <DangerDialog title={`${verb} this suggestion?`} action={verb} onSubmit={drop}>
      The suggested <Named>{filename}</Named> is deleted for good. The file stays as it is.
    </DangerDialog>,
  );
}

function Summary({ suggestion }: { suggestion: Suggestion }): VNode {
  const { message, author, filename, size, createdAt, outdated, requestedExpiresAt } = suggestion;
  const facts = [author, <Name>{filename}</Name>, formatSize(size), <Age since={createdAt} />];
  return (
    <div>
      <p dir="auto">{message ?? 'No message'}</p>
      <FactLine of={[...facts, outdated && 'Outdated', requestedExpiresAt && 'Asks to be deleted later']} />
    </div>
  );
}

interface ReviewProps extends SuggestionProps {
  /** What the suggestion is compared with, and all that accepting it may replace. */
  latest: Version;
}

function describeKeptName({ name }: FileInfo, { filename }: Suggestion): string {
  const kept = `Left off, it is still called ${visibleName(name)}.`;
  return extensionOf(name) === extensionOf(filename)
    ? kept
    : `${kept} The extension differs, so it may not open under that name.`;
}

/** A file in a folder, or one that was given a name, does not take its latest version's by itself. */
async function followName({ fileId, filename }: Uploaded): Promise<void> {
  try {
    if ((await api.getMetadata(fileId)).name !== filename) await api.updateFile(fileId, { name: filename });
  } catch (cause) {
    throw new Error(`Accepted, but not renamed. ${explain(cause).message}`, { cause });
  }
}

function ReviewDialog({ file, suggestion, latest }: ReviewProps): VNode {
  const [applyExpiry, setApplyExpiry] = useState(false);
  const [applyName, setApplyName] = useState(false);
  const { outdated } = suggestion;
  const target = { fileId: file.id, suggestionId: suggestion.id };

  async function accept(): Promise<void> {
    const made = await api.acceptSuggestion(file.id, suggestion.id, {
      applyExpiry,
      applyName,
      baseVersion: latest.versionNumber,
    });
    closeDialog();
    announceVersion(`Accepted as version ${made.versionNumber}`, made, file);
    if (applyName) act(() => followName(made));
    else invalidate();
  }

  const keptName = describeKeptName(file, suggestion);
  const rename = ['Rename the file to ', <Named>{suggestion.filename}</Named>];
  const others = (
    <>
      <DownloadButton target={target}>Download</DownloadButton>
      <Button onClick={() => askToDrop('Decline', suggestion)}>Decline</Button>
    </>
  );
  return (
    <Dialog title="Review suggestion" wide>
      <Summary suggestion={suggestion} />
      {outdated && <Notice>{outdatedWarning(suggestion, latest.versionNumber)}</Notice>}
      {isReadable(latest) && isReadable(suggestion) ? (
        <Diff before={{ fileId: file.id, versionId: latest.versionId }} after={target} />
      ) : (
        <Empty icon="other" title="No lines to compare">
          <p>Only text of up to 1 MB is compared here. Download the suggestion to look at it.</p>
        </Empty>
      )}
      <Form onSubmit={accept} action={outdated ? 'Accept anyway' : 'Accept'} tone="primary" others={others}>
        {suggestion.filename !== file.name && (
          <Switch label={rename} checked={applyName} onChange={setApplyName} hint={keptName} />
        )}
        {suggestion.requestedExpiresAt && (
          <Switch
            label={`Delete this version on ${formatInstant(suggestion.requestedExpiresAt)}`}
            checked={applyExpiry}
            onChange={setApplyExpiry}
            hint={`${suggestion.author} asked for this. Left off, it lasts as long as the file.`}
          />
        )}
      </Form>
    </Dialog>
  );
}

/** The list may be old, and the warning has to be about the version that is the latest now. */
async function review({ file, suggestion }: SuggestionProps): Promise<void> {
  const latest = await latestVersionOf(api, file.id);
  const current = (await api.listSuggestions(file.id)).find(({ id }) => id === suggestion.id);
  if (!current) throw new Error('That suggestion is no longer waiting.');
  openDialog(<ReviewDialog file={file} suggestion={current} latest={latest} />);
}

function SuggestionRow({ file, suggestion }: SuggestionProps): VNode {
  const avatar = <Avatar username={suggestion.author} />;
  return (
    <Row class="wordy suggestion" picture={avatar} title={<Summary suggestion={suggestion} />}>
      {file.role === 'OWNER' ? (
        <Button onClick={() => act(() => review({ file, suggestion }))}>Review</Button>
      ) : (
        <Button onClick={() => askToDrop('Withdraw', suggestion)}>Withdraw</Button>
      )}
    </Row>
  );
}

/** Shows only while some are waiting: all of them for the owner, and their own for anyone else. */
export function Suggestions({ file }: { file: OpenFile }): VNode | null {
  const password = file.typedPassword;
  const loading = useQuery(
    ['suggestions', file.id, password],
    () => api.listSuggestions(file.id, { password }),
    reloadWith(password),
  );
  if (!loading.value?.length && !(loading.failure && file.role === 'OWNER')) return null;
  return (
    <Card title={file.role === 'OWNER' ? 'Suggestions' : 'Your suggestions'}>
      <LoadedList from={loading} what="the suggestions">
        {(suggestion) => <SuggestionRow key={suggestion.id} file={file} suggestion={suggestion} />}
      </LoadedList>
    </Card>
  );
}
