import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Version } from '../../client/index.ts';
import { formatInstant } from '../common/times.ts';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { Dialog } from '../ui/Dialog.tsx';
import { Select } from '../ui/Field.tsx';
import { Loaded } from '../ui/States.tsx';
import { Diff } from './Diff.tsx';
import { isReadable } from './text.ts';

/** Starts with what `version` changed. The first version has nothing before it, so it meets the next one. */
function Comparison({ fileId, version, all }: { fileId: string; version: Version; all: Version[] }): VNode {
  const older = all.find(({ versionNumber }) => versionNumber < version.versionNumber);
  const newer = all.findLast(({ versionNumber }) => versionNumber > version.versionNumber);
  const [from, setFrom] = useState((older ?? version).versionId);
  const [to, setTo] = useState((older ? version : (newer ?? version)).versionId);
  const options = all.map(
    ({ versionId, versionNumber, createdAt }) =>
      [versionId, `Version ${versionNumber} · ${formatInstant(createdAt)}`] as const,
  );

  return (
    <>
      <div class="field-pair">
        <Select label="From" value={from} options={options} onChange={setFrom} />
        <Select label="To" value={to} options={options} onChange={setTo} />
      </div>
      <Diff before={{ fileId, versionId: from }} after={{ fileId, versionId: to }} />
    </>
  );
}

export function CompareDialog({ fileId, version }: { fileId: string; version: Version }): VNode {
  const versions = useQuery(
    ['dialog', 'compare', fileId],
    () => api.listVersions(fileId, { order: 'desc' }),
    'never',
  );
  return (
    <Dialog title="Compare versions" wide>
      <Loaded from={versions} what="the versions" rows={3}>
        {({ items }) => {
          const listed = items.some(({ versionId }) => versionId === version.versionId);
          const all = (listed ? items : [...items, version]).filter(isReadable);
          return <Comparison fileId={fileId} version={version} all={all} />;
        }}
      </Loaded>
    </Dialog>
  );
}
