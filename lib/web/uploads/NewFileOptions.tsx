import type { VNode } from 'preact';
import { plural } from '../../wording/figures.ts';
import { LIFETIMES } from '../common/times.ts';
import { useStore } from '../state/store.ts';
import { formatList, newFileChoices, type NewFileChoices } from '../transfers/newFileChoices.ts';
import { Field, PasswordField, Select } from '../ui/Field.tsx';
import { Icon } from '../ui/Icon.tsx';
import { Notice } from '../ui/States.tsx';

const AUDIENCES = [
  ['PRIVATE', 'Only me'],
  ['PUBLIC', 'Anyone with the link'],
] as const;

const LIFETIME_OPTIONS = [['', 'Never'], ...LIFETIMES] as const;

const lifetimeInWords = (chosen: string): string =>
  LIFETIMES.find(([hours]) => hours === chosen)?.[1].toLowerCase() ?? '';

export function NewFileOptions({ domains }: { domains: string[] }): VNode {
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

/** Names the choices under New uploads that an upload will go without. */
export function NotApplied({ choices, where }: { choices: readonly string[]; where: string }): VNode | null {
  if (choices.length === 0) return null;
  return (
    <Notice>
      Not applied {where}: {formatList(choices)} from New uploads.
    </Notice>
  );
}
