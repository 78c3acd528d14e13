import type { VNode } from 'preact';
import type { Entry } from '../../client/index.ts';
import { api, oneAtATime } from '../api.ts';
import { whyLeftOut } from '../sharing/folderLink.ts';
import { useQuery } from '../state/queries.ts';
import { Icon } from '../ui/Icon.tsx';

/** Marks a file that its folder's open link does not give. An entry does not say why, so the file is asked. */
export function LeftOut({ entry }: { entry: Entry }): VNode {
  const file = useQuery(
    ['file', entry.id, entry.versionId, 'left out'],
    () => oneAtATime(() => api.getMetadata(entry.id)),
    'never',
  ).value;
  return (
    <small class="remark">
      <Icon name="lock" />
      Not in the folder’s link{file && `: ${whyLeftOut(file)}`}
    </small>
  );
}
