import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { explain } from '../state/failure.ts';
import { invalidate } from '../state/queries.ts';
import { toastFailure } from '../state/toast.ts';
import { Button } from '../ui/Button.tsx';
import { openDialog } from '../ui/Dialog.tsx';
import { Switch } from '../ui/Field.tsx';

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
  children: string;
}

/** Moves at once, but its hint claims nothing until the server has agreed. If that fails, it moves back. */
export function SavedSwitch({ of, saved, hint, save, children }: SavedSwitchProps): VNode {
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
      toastFailure(`Could not turn “${children}” ${press.on ? 'on' : 'off'}. ${explain(error).message}`);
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
    <Switch checked={saving?.on ?? known} hint={saving ? 'Saving…' : hint(known)} onChange={change}>
      {children}
    </Switch>
  );
}
