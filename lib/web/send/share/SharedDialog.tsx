import type { VNode } from 'preact';
import { plural } from '../../../wording/figures.ts';
import { formatInstant } from '../../format.ts';
import { LINKS } from '../../state/route.ts';
import { Button } from '../../ui/Button.tsx';
import { CopyField } from '../../ui/Copy.tsx';
import { closeDialog, Dialog } from '../../ui/Dialog.tsx';
import { Named, SomeNames } from '../../ui/FileName.tsx';
import { Notice } from '../../ui/Notice.tsx';
import type { Shared } from './offers.ts';

export function SharedDialog({ shared, copied }: { shared: Shared; copied: boolean }): VNode {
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
