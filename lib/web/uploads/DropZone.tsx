import type { VNode } from 'preact';
import { formatSize, plural } from '../../wording/figures.ts';
import { LIFETIMES } from '../common/times.ts';
import { useMe } from '../state/session.ts';
import { useStore } from '../state/store.ts';
import { newFileChoices, type NewFileChoices } from '../transfers/newFileChoices.tsx';
import { Field, PasswordField, Select } from '../ui/Form.tsx';
import { Icon, Layers } from '../ui/Icon.tsx';
import { UploadButtons } from './FilePicker.tsx';
import { uploadOutsideFolders } from './outsideFolders.tsx';

const AUDIENCES = [
  ['PRIVATE', 'Only me'],
  ['PUBLIC', 'Anyone with the link'],
] as const;

const LIFETIME_OPTIONS = [['', 'Never'], ...LIFETIMES] as const;

const lifetimeInWords = (chosen: string): string =>
  LIFETIMES.find(([hours]) => hours === chosen)?.[1].toLowerCase() ?? '';

function NewFileOptions({ domains }: { domains: string[] }): VNode {
  const choices = useStore(newFileChoices);
  const chosen = <Name extends keyof NewFileChoices>(
    name: Name,
  ): { value: NewFileChoices[Name]; onChange: (value: NewFileChoices[Name]) => void } => ({
    value: choices[name],
    onChange: (value) => newFileChoices.set({ ...choices, [name]: value }),
  });
  const isPublic = choices.visibility === 'PUBLIC';
  const otherDomains = domains.filter((name) => name !== location.host);
  const summary = [
    isPublic ? 'public' : 'private',
    isPublic && choices.linkHours && `link ends ${lifetimeInWords(choices.linkHours)}`,
    choices.hours ? `deleted ${lifetimeInWords(choices.hours)}` : 'no deletion set',
    isPublic && choices.password && 'password',
    isPublic && choices.maxDownloads && plural(Number(choices.maxDownloads), 'download'),
  ];

  return (
    <details class="upload-options">
      <summary>
        <Icon name="forward" />
        <span>
          New uploads: <strong>{summary.filter(Boolean).join(', ')}</strong>
        </span>
      </summary>
      <div>
        <Select label="Who can download" options={AUDIENCES} {...chosen('visibility')} />
        <Select label="File is deleted" options={LIFETIME_OPTIONS} {...chosen('hours')} />
        {isPublic && (
          <>
            <Select label="Link ends" options={LIFETIME_OPTIONS} {...chosen('linkHours')} />
            <PasswordField
              label="Password"
              placeholder="None"
              value={choices.password}
              onInput={(event) => chosen('password').onChange(event.currentTarget.value)}
            />
            <Field
              label="Download limit"
              type="number"
              min={1}
              placeholder="None"
              value={choices.maxDownloads}
              onInput={(event) => chosen('maxDownloads').onChange(event.currentTarget.value)}
            />
          </>
        )}
        {isPublic && otherDomains.length > 0 && (
          <Select
            label="Domain"
            options={[['', location.host], ...otherDomains.map((name) => [name, name] as const)]}
            {...chosen('domain')}
          />
        )}
      </div>
      <small>These do not apply in folders, where a new file is private and is kept.</small>
    </details>
  );
}

export function DropZone(): VNode {
  const me = useMe();
  const { maxUploadSize, maxChunkedUploadSize, domains } = me.server;
  const maxBytes = Math.min(me.plan.maxFileSize, Math.max(maxUploadSize, maxChunkedUploadSize));
  return (
    <section class="card" aria-label="Upload">
      <div class="drop-zone">
        <div>
          <h2>
            <span class="pointer-only">Drop or paste files anywhere</span>
            <span class="touch-only">Add files</span>
          </h2>
          <p class="muted">Up to {formatSize(maxBytes)} each. A directory becomes a folder.</p>
        </div>
        <div class="cluster">
          <UploadButtons onPick={uploadOutsideFolders} />
        </div>
        <Layers />
      </div>
      <NewFileOptions domains={domains} />
    </section>
  );
}
