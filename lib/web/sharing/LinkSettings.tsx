import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { encode } from 'uqr';
import { explain } from '../state/failure.ts';
import { toast, toastFailure } from '../state/feedback.ts';
import { invalidate } from '../state/queries.ts';
import { Button } from '../ui/Button.tsx';
import { CopyField } from '../ui/Copy.tsx';
import { Dialog, ExpiryDialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { PasswordField, Switch } from '../ui/Form.tsx';
import { changeLink, describeLinkEnd, type Linked, stateOfLink } from './link.tsx';

interface SettingProps {
  name: string;
  /** Names it in the button's label. */
  noun?: string;
  value: string;
  isSet: boolean;
  dialog: VNode;
}

export function Setting({ name, noun = name.toLowerCase(), value, isSet, dialog }: SettingProps): VNode {
  const verb = isSet ? 'Change' : 'Set';
  return (
    <div class="setting">
      <div>
        {name}
        <small>{value}</small>
      </div>
      <Button label={`${verb} ${noun}`} onClick={() => openDialog(dialog)}>
        {verb}
      </Button>
    </div>
  );
}

interface SavedSwitchProps {
  /** What holds the setting. It is another object after each load. */
  of: object;
  saved: boolean;
  hint: (on: boolean) => string;
  save: (on: boolean) => Promise<unknown>;
  label: string;
}

/** Moves at once, but its hint claims nothing until the server has agreed. If that fails, it moves back. */
export function SavedSwitch({ of, saved, hint, save, label }: SavedSwitchProps): VNode {
  const [saving, setSaving] = useState<{ on: boolean }>();
  const [agreed, setAgreed] = useState<{ of: object; on: boolean }>();
  const loaded = useRef(of);
  loaded.current = of;
  // A retry of an earlier press must not overtake a later one.
  const lastSave = useRef(Promise.resolve());

  async function send(press: { on: boolean }): Promise<void> {
    try {
      await save(press.on);
      setAgreed({ of: loaded.current, on: press.on });
    } catch (error) {
      toastFailure(`Could not turn “${label}” ${press.on ? 'on' : 'off'}. ${explain(error).message}`);
    }
    setSaving((latest) => (latest === press ? undefined : latest));
    invalidate('file', 'folder', 'list');
  }

  function change(on: boolean): void {
    const press = { on };
    setSaving(press);
    lastSave.current = lastSave.current.then(() => send(press));
  }

  const known = agreed?.of === of ? agreed.on : saved;
  return (
    <Switch
      label={label}
      checked={saving?.on ?? known}
      hint={saving ? 'Saving…' : hint(known)}
      onChange={change}
    />
  );
}

function PasswordDialog({ linked }: { linked: Linked }): VNode {
  async function submit(password: string): Promise<void> {
    const changed = await changeLink(linked, { password: password || null });
    toast(changed.password ? 'Password set' : 'Password removed');
  }
  return (
    <FormDialog title="Link password" action="Save" onSubmit={(entered) => submit(entered('password'))}>
      <p class="muted">Everyone but you and collaborators needs it to open the link.</p>
      <PasswordField
        label="New password"
        name="password"
        required={!linked.password}
        hint={linked.password ? 'Leave it empty to remove the password.' : undefined}
      />
    </FormDialog>
  );
}

function LinkEndDialog({ linked }: { linked: Linked }): VNode {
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

/** The blank margin that scanners need, in modules. */
const QUIET_ZONE = 4;

function QrDialog({ url }: { url: string }): VNode {
  const { data, size } = encode(url, { ecc: 'M', border: QUIET_ZONE });
  const modules = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <Dialog title="Scan to open">
      <svg
        class="qr-code"
        viewBox={`0 0 ${size} ${size}`}
        shape-rendering="crispEdges"
        role="img"
        aria-label="QR code of the share link"
      >
        <path d={modules.join('')} />
      </svg>
      <CopyField label="Share link" text={url} />
    </Dialog>
  );
}

interface LinkSettingsProps {
  linked: Linked;
  /** Who gets what while the link is on, and while it is off. */
  hints: { on: string; off: string };
}

/** What the link of a file and the link of a folder have in common. */
export function LinkSettings({ linked, hints }: LinkSettingsProps): VNode {
  const { url, password } = linked;
  const isPublic = linked.visibility === 'PUBLIC';
  return (
    <>
      <SavedSwitch
        label="Public link"
        of={linked}
        saved={isPublic}
        hint={(on) => (on ? hints.on : hints.off)}
        save={(on) => changeLink(linked, { visibility: on ? 'PUBLIC' : 'PRIVATE' })}
      />
      {isPublic && (
        <div class="share-link">
          <CopyField label="Share link" text={url} />
          <Button icon="qr" label="Show QR code" onClick={() => openDialog(<QrDialog url={url} />)} />
        </div>
      )}
      <Setting
        name="Link ends"
        noun="when the link ends"
        value={describeLinkEnd(linked)}
        isSet={linked.linkExpiresAt !== null}
        dialog={<LinkEndDialog linked={linked} />}
      />
      <Setting
        name="Password"
        value={password ? 'Needed to open the link' : 'None'}
        isSet={password}
        dialog={<PasswordDialog linked={linked} />}
      />
    </>
  );
}
