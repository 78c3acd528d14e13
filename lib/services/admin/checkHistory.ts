import type { FileHead } from '../../model/files.ts';
import type { Span } from '../../model/history.ts';
import { openSpanOf } from '../../rules/history/presence.ts';
import type { Stored } from '../../store/items.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { replace, stillUnchanged } from '../../store/write.ts';
import { findUnlisted } from './checkRows.ts';
import type { Finding } from './finding.ts';

/** Without its open span, a file would be missing from its folder's past with no word of a gap. */
export async function checkOpenSpan(file: Stored<FileHead>): Promise<Finding[]> {
  const { fileId, place, presence, past, discarded } = file;
  const open = openSpanOf(presence);
  if (!place || !open || past || discarded) return [];
  const span: Span = { kind: 'span', ...place, fileId, ...open };
  const [unlisted] = await findUnlisted([span]);
  if (!unlisted) return [];
  const mend = (work: UnitOfWork): void => work.add(stillUnchanged(file), replace(unlisted.found, span));
  return [
    {
      kind: 'wrong-head',
      subject: `file ${fileId}`,
      detail: "Its folder's history lacks its present version.",
      mend,
    },
  ];
}
