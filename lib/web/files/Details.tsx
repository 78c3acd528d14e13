import type { VNode } from 'preact';
import type { FileInfo, Folder, Me, ScanResult } from '../../client/index.ts';
import { isCollaborator } from '../common/roles.ts';
import { formatInstant } from '../common/times.ts';
import { askToLeave } from '../sharing/Collaborators.tsx';
import { Button } from '../ui/Button.tsx';
import { Card, Facts } from '../ui/Card.tsx';

const SCANS: Record<ScanResult, string> = {
  clean: 'Clean on VirusTotal',
  unknown: 'Unknown to VirusTotal',
  unavailable: 'VirusTotal did not answer',
  skipped: 'Not scanned',
};

/** A role that comes with `folder` is left there. */
export function Details({ file, folder, me }: { file: FileInfo; folder?: Folder; me: Me }): VNode {
  return (
    <Card
      title="Details"
      action={
        isCollaborator(file.role) &&
        !folder && <Button onClick={() => askToLeave('file', file, me)}>Leave</Button>
      }
    >
      <Facts
        entries={{
          Owner: file.owner,
          Created: formatInstant(file.createdAt),
          Type: file.mimeType,
          Malware: file.scan && SCANS[file.scan],
          'File id': <code>{file.id}</code>,
          'SHA-256': <code>{file.sha256}</code>,
        }}
      />
    </Card>
  );
}
