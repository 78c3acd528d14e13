import type { VNode } from 'preact';
import type { FileRequest, Folder } from '../../client/index.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { sendersOf } from '../common/people.ts';
import { api } from '../state/api.ts';
import { toast } from '../state/feedback.ts';
import { filtered, type Loading } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { Button } from '../ui/Button.tsx';
import { copyLink } from '../ui/Copy.tsx';
import { DangerDialog, openDialog } from '../ui/Dialog.tsx';
import { Countdown, Name, Named } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Remark, Row } from '../ui/Row.tsx';
import { LoadedList } from '../ui/States.tsx';

function askToClose({ id, title }: FileRequest): void {
  async function close(): Promise<void> {
    await api.closeRequest(id);
    toast('Request closed');
  }
  openDialog(
    <DangerDialog title="Close this request?" action="Close request" onSubmit={close}>
      The link of <Named>{title}</Named> takes no more files, and uploads under way stop. What has arrived
      stays.
    </DangerDialog>,
  );
}

type RequestRowProps = Omit<RequestsCardProps, 'from'> & { request: FileRequest };

function RequestRow({ request, folders, showsFolders }: RequestRowProps): VNode {
  const isShared = folders.some(({ id, visibility }) => id === request.folderId && visibility === 'PUBLIC');
  const { title, files, maxFiles, bytes, maxBytes, expiresAt } = request;
  const heading = (
    <span class="row-title">
      <Name>{title}</Name>
      {expiresAt && <Countdown to="request" until={expiresAt} />}
    </span>
  );
  const folderLink = (
    <a href={LINKS.folder(request.folderId)}>
      <Name>{request.folderName}</Name>
    </a>
  );
  const facts = [
    `${files} of ${plural(maxFiles, 'file')}`,
    `${formatSize(bytes)} of ${formatSize(maxBytes)}`,
    sendersOf(request),
    showsFolders && <>Into {folderLink}</>,
  ];
  const warning = <Remark icon="globe">Anyone with the folder’s link sees what arrives</Remark>;
  return (
    <Row class="wordy" title={heading} facts={facts} note={isShared && warning}>
      <Button icon="link" label={`Copy link of ${title}`} onClick={() => void copyLink(request.url)}>
        Copy link
      </Button>
      <Button label={`Close ${title}`} onClick={() => askToClose(request)}>
        Close
      </Button>
    </Row>
  );
}

interface RequestsCardProps {
  from: Loading<FileRequest[]>;
  /** Those that the requests fill, as far as they are known. */
  folders: readonly Folder[];
  showsFolders?: boolean;
}

/** Shows only while some are open. */
export function RequestsCard({ from, ...row }: RequestsCardProps): VNode | null {
  const open = filtered(from, (request) => request.open);
  if (!open.value?.length && !open.failure) return null;

  return (
    <Card title="Open requests">
      <LoadedList from={open} what="your requests" class="requests">
        {(request) => <RequestRow key={request.id} request={request} {...row} />}
      </LoadedList>
    </Card>
  );
}
