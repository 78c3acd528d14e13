import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { plural } from '../../wording/figures.ts';
import { formatInstant, hoursFromNow, LIFETIMES } from '../common/times.ts';
import { invalidate, useQuery } from '../state/queries.ts';
import { LINKS } from '../state/route.ts';
import { Button } from '../ui/Button.tsx';
import { copy, CopyField } from '../ui/Copy.tsx';
import { closeDialog, Dialog, openDialog } from '../ui/Dialog.tsx';
import { type Entered, Field, Form, PasswordField, Refusal, Select } from '../ui/Form.tsx';
import { Named, SomeNames } from '../ui/labels.tsx';
import { Loaded, Notice } from '../ui/States.tsx';
import type { Offer, Shared } from './offers.ts';

function SharedDialog({ shared, copied }: { shared: Shared; copied: boolean }): VNode {
  const { link, what, folder, leftOut = [] } = shared;
  return (
    <Dialog title={copied ? 'Link copied' : 'Copy the link'}>
      <p>
        Anyone with the link{link.password && ' and its password'} can download {what}
        {link.endsAt ? ` until ${formatInstant(link.endsAt)}` : ', until you turn it off'}.
      </p>
      {leftOut.length > 0 && (
        <>
          <Notice>The link leaves out {plural(leftOut.length, 'file')}.</Notice>
          <ul class="bullets">
            <SomeNames of={leftOut} />
          </ul>
        </>
      )}
      {folder && (
        <p>
          Find them, and change the link, in the folder{' '}
          <a href={LINKS.folder(folder.id)}>
            <Named>{folder.name}</Named>
          </a>
          .
        </p>
      )}
      <CopyField label="Link" text={link.url} />
      <div class="form-actions">
        <Button once tone="primary" onClick={closeDialog}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}

interface FormDefaults {
  /** These two were chosen for the upload, and fill the form. */
  password?: string;
  hours?: string;
  onShared?: (shared: Shared) => void;
}

const CURRENT = 'current';

function ShareForm({ offer, password, hours = '', onShared }: FormDefaults & { offer: Offer }): VNode {
  const { endsAt, folderName } = offer;
  const [end, setEnd] = useState(endsAt && (!hours || endsAt < hoursFromNow(hours)) ? CURRENT : hours);
  const [progress, setProgress] = useState<number>();

  async function share(entered: Entered): Promise<void> {
    const linkExpiresAt = end === CURRENT ? (endsAt ?? null) : end ? hoursFromNow(end) : null;
    const terms = { folderName: entered('name'), password: entered('password') || undefined, linkExpiresAt };
    const sharing = offer.share(terms, setProgress).finally(() => {
      setProgress(undefined);
      invalidate();
    });
    const [shared, copied] = await Promise.all([sharing, copy(sharing.then(({ link }) => link.url))]);
    onShared?.(shared);
    openDialog(<SharedDialog shared={shared} copied={copied} />);
  }

  const keptEnd = endsAt ? [[CURRENT, formatInstant(endsAt)] as const] : [];
  const cancel = <Button onClick={closeDialog}>Cancel</Button>;
  return (
    <Form onSubmit={share} action="Copy link" tone="primary" icon="link" others={cancel}>
      {offer.facts.map((fact) => fact && <p>{fact}</p>)}
      {folderName && <Field label="Folder name" name="name" defaultValue={folderName} required />}
      <div class="link-terms">
        <PasswordField
          label="Password"
          name="password"
          placeholder={offer.hasPassword ? 'Unchanged' : 'None'}
          defaultValue={password}
          hint={
            password ? 'As chosen for the upload.' : offer.hasPassword ? 'It has one already.' : undefined
          }
        />
        <Select
          label="Link ends"
          value={end}
          options={[['', 'Never'], ...keptEnd, ...LIFETIMES]}
          onChange={setEnd}
        />
      </div>
      {progress !== undefined && <progress aria-label="Filling the folder" value={progress} />}
    </Form>
  );
}

interface ShareDialogProps extends FormDefaults {
  what: string;
  load: () => Promise<Offer>;
}

/** Says what sharing will do, and does nothing until the link is asked for. */
export function ShareDialog({ what, load, ...defaults }: ShareDialogProps): VNode {
  const offer = useQuery(['dialog', 'share'], load);
  return (
    <Dialog title={`Share ${what}`}>
      {offer.failure ? (
        <Refusal>{offer.failure.message}</Refusal>
      ) : (
        <Loaded from={offer} what="the files">
          {(loaded) => <ShareForm offer={loaded} {...defaults} />}
        </Loaded>
      )}
    </Dialog>
  );
}
