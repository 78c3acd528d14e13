import type { VNode } from 'preact';
import { readFilename } from '../../rules/text/names.ts';
import { followAddress, LINKS, route } from '../state/route.ts';
import { createStore, useStore } from '../state/store.ts';
import { pickedOf } from '../transfers/picked.ts';
import { FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Field } from '../ui/Form.tsx';
import { uploadOutsideFolders } from './outsideFolders.tsx';
import { DropOverlay, type Take, useIntake } from './useIntake.tsx';

const SHOWN_CHARACTERS = 2000;

/** It asks first, because a clipboard often holds a secret. */
function PastedTextDialog({ text }: { text: string }): VNode {
  return (
    <FormDialog
      title="Upload the pasted text?"
      action="Upload"
      onSubmit={(entered) =>
        uploadOutsideFolders([pickedOf(new File([text], readFilename(entered('name'))))])
      }
    >
      <Field label="File name" name="name" defaultValue="pasted.txt" required />
      <pre tabIndex={0}>{text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text}</pre>
    </FormDialog>
  );
}

/** Set by a page that wants what is dropped or pasted for itself. */
export const dropTarget = createStore<{ prompt: string; take: Take } | null>(null);

function taker(): Take {
  const target = dropTarget.get();
  if (target) return target.take;
  if (route.get().page !== 'files') {
    // With no `hashchange`, which would come later and dismiss what is said about this drop.
    history.pushState(null, '', LINKS.files);
    followAddress();
  }
  return uploadOutsideFolders;
}

function takeText(text: string): boolean {
  const wanted = route.get().page === 'files';
  if (wanted) openDialog(<PastedTextDialog text={text} />);
  return wanted;
}

/** Sends what is dropped or pasted to the page that wants it, or else to Files. */
export function FileIntake(): VNode | null {
  const target = useStore(dropTarget);
  const isDragging = useIntake({ taker, takeText });
  return isDragging ? <DropOverlay>{target?.prompt ?? 'Drop to upload'}</DropOverlay> : null;
}
