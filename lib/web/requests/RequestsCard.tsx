import type { VNode } from 'preact';
import type { FileRequest, Folder } from '../../client/index.ts';
import { formatSize, plural } from '../../wording/figures.ts';
import { sendersOf } from '../common/senders.ts';
import { api } from '../state/api.ts';
import type { Loading } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { toast } from '../state/toast.ts';
import { Button } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { copyLink } from '../ui/Copy.tsx';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Name, Named } from '../ui/FileName.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Pending } from '../ui/States.tsx';
import { Countdown } from '../ui/Time.tsx';

function askToClose({ id, title }: FileRequest): void {
  async function close(): Promise<void> {
    await api.closeRequest(id);
    toast('Request closed');
  }
  openDialog(
    <FormDialog title="Close this request?" action="Close request" destructive onSubmit={close}>
      <p>
        The link of <Named>{title}</Named> takes no more files, and uploads under way stop. What has arrived
        stays.
      </p>
    </FormDialog>,
  );
}

interface RequestRowProps {
  request: FileRequest;
  isShared: boolean;
  showsFolder: boolean;
}

function RequestRow({ request, isShared, showsFolder }: RequestRowProps): VNode {
  const { title, files, maxFiles, bytes, maxBytes, expiresAt } = request;
  return (
    <li class="row wordy">
      <div class="row-text">
        <span class="row-title">
          <Name>{title}</Name>
          {expiresAt && <Countdown to="request" until={expiresAt} />}
        </span>
        <small class="facts">
          <span>
            {files} of {plural(maxFiles, 'file')}
          </span>
          <span>
            {formatSize(bytes)} of {formatSize(maxBytes)}
          </span>
          {sendersOf(request) && <span>{sendersOf(request)}</span>}
          {showsFolder && (
            <span>
              Into{' '}
              <a href={LINKS.folder(request.folderId)}>
                <Name>{request.folderName}</Name>
              </a>
            </span>
          )}
        </small>
        {isShared && (
          <small class="remark">
            <Icon name="globe" />
            Anyone with the folder’s link sees what arrives
          </small>
        )}
      </div>
      <div class="row-actions">
        <Button icon="link" label={`Copy link of ${title}`} onClick={() => void copyLink(request.url)}>
          Copy link
        </Button>
        <Button label={`Close ${title}`} onClick={() => askToClose(request)}>
          Close
        </Button>
      </div>
    </li>
  );
}

interface RequestsCardProps {
  from: Loading<FileRequest[]>;
  /** Those that the requests fill, as far as they are known. */
  folders: readonly Folder[];
  showsFolders?: boolean;
}

/** Shows only while some are open. */
export function RequestsCard({ from, folders, showsFolders = false }: RequestsCardProps): VNode | null {
  const open = from.value?.filter((request) => request.open) ?? [];
  if (open.length === 0 && !from.failure) return null;
  const isShared = ({ folderId }: FileRequest): boolean =>
    folders.some(({ id, visibility }) => id === folderId && visibility === 'PUBLIC');
  return (
    <Card title="Open requests">
      {from.failure ? (
        <Pending from={from} what="your requests" />
      ) : (
        <ul class="requests">
          {open.map((request) => (
            <RequestRow
              key={request.id}
              request={request}
              isShared={isShared(request)}
              showsFolder={showsFolders}
            />
          ))}
        </ul>
      )}
    </Card>
  );
}
