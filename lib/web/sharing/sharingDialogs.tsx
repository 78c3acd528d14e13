import type { VNode } from 'preact';
import type { FileInfo } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { plural } from '../../wording/figures.ts';
import { api } from '../api.ts';
import { setFileDeletion } from '../files/deletion.ts';
import { toast } from '../state/toast.ts';
import { FormDialog } from '../ui/Dialog.tsx';
import { ExpiryDialog } from '../ui/ExpiryDialog.tsx';
import { Field } from '../ui/Field.tsx';
import { changeLink, describeLinkEnd, stateOfLink, type Linked } from './link.ts';

export function PasswordDialog({ linked }: { linked: Linked }): VNode {
  async function submit(password: string): Promise<void> {
    const changed = await changeLink(linked, { password: password || null });
    toast(changed.password ? 'Password set' : 'Password removed');
  }
  return (
    <FormDialog title="Link password" action="Save" onSubmit={(entered) => submit(entered('password'))}>
      <p class="muted">Everyone but you and collaborators needs it to open the link.</p>
      <Field
        label="New password"
        name="password"
        type="password"
        autocomplete="new-password"
        maxLength={LIMITS.passwordLength}
        required={!linked.password}
        hint={linked.password ? 'Leave it empty to remove the password.' : undefined}
      />
    </FormDialog>
  );
}

export function LimitDialog({ file }: { file: FileInfo }): VNode {
  async function submit(limit: string): Promise<void> {
    const { maxDownloads, usedUp } = await api.updateFile(file.id, {
      maxDownloads: limit ? Number(limit) : null,
    });
    if (maxDownloads === null) toast('Limit removed');
    else toast(usedUp ? 'Limit set, and already used up' : 'Limit set');
  }
  return (
    <FormDialog title="Download limit" action="Save" onSubmit={(entered) => submit(entered('limit'))}>
      <p class="muted">
        The link stops giving the file after this many. You and collaborators are not counted.
      </p>
      <Field
        label="Downloads in all"
        name="limit"
        type="number"
        min={1}
        defaultValue={String(file.maxDownloads ?? '')}
        hint={`It has had ${plural(file.downloads, 'download')}. Leave it empty for no limit.`}
      />
    </FormDialog>
  );
}

export function LinkEndDialog({ linked }: { linked: Linked }): VNode {
  async function setEnd(linkExpiresAt: string | null): Promise<void> {
    const changed = await changeLink(linked, { linkExpiresAt });
    const stillOff = changed.visibility === 'PRIVATE' ? '. It is off until you turn it on' : '';
    toast(`Link ends: ${describeLinkEnd(changed)}${stillOff}`);
  }
  const current = stateOfLink(linked) === 'ended' ? null : linked.linkExpiresAt;
  return (
    <ExpiryDialog title="When the link ends" label="Link ends" current={current} save={setEnd}>
      From then on this link gives nothing. Nothing is deleted.
    </ExpiryDialog>
  );
}

export function DeletionDialog({ file }: { file: FileInfo }): VNode {
  return (
    <ExpiryDialog
      title="When the file is deleted"
      label="File is deleted"
      current={file.expiresAt}
      save={(time) => setFileDeletion(file.id, time)}
    >
      It is deleted for good with all its versions, for you too. To stop only the sharing, set when the link
      ends.
    </ExpiryDialog>
  );
}
