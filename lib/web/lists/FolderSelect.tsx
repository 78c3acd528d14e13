import type { VNode } from 'preact';
import type { Folder } from '../../client/index.ts';
import { visibleName } from '../../wording/figures.ts';
import { isOwn } from '../common/people.ts';
import { useFolders } from '../state/queries.ts';
import { Refusal, Select } from '../ui/Form.tsx';
import { byName } from './order.ts';

interface FolderSelectProps {
  label: string;
  /** What it means to choose no folder. */
  none: string;
  value: Folder | undefined;
  onChange: (folder: Folder | undefined) => void;
}

/** Offers the reader's own folders. */
export function FolderSelect({ label, none, value, onChange }: FolderSelectProps): VNode {
  const { value: all = value ? [value] : [], failure } = useFolders();
  const own = all.filter(isOwn).sort(byName);
  return (
    <>
      <Select
        label={label}
        value={value?.id ?? ''}
        options={[['', none], ...own.map(({ id, name }) => [id, visibleName(name)] as const)]}
        onChange={(folderId) => onChange(own.find(({ id }) => id === folderId))}
      />
      {failure && <Refusal>{failure.message}</Refusal>}
    </>
  );
}
