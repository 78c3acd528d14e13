import type { FileHead } from '../../model/files.ts';
import type { Sizes, Span, Totals } from '../../model/history.ts';
import { NO_SIZES, openSpanOf, sizesOf } from '../../rules/history/presence.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { get, query } from '../../store/read.ts';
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

export async function checkTotals(totals: Stored<Totals>): Promise<Finding[]> {
  const { folderId } = totals;
  const folder = await get(keys.folder(folderId));
  if (!folder || folder.discarded) return [];
  const actual = { ...NO_SIZES };
  const names = Object.keys(actual) as (keyof Sizes)[];
  for await (const entry of query(ranges.entries(folderId))) {
    // A row from format 2 has no sum, and is not among the totals yet.
    const sizes =
      entry.versionBytes === 0 && (await get(keys.file(entry.fileId)))?.past ? NO_SIZES : sizesOf(entry);
    for (const name of names) actual[name] += sizes[name];
  }
  const wrong = names.filter((name) => (totals[name] ?? 0) !== actual[name]);
  if (wrong.length === 0) return [];
  const detail = `${wrong.map((name) => `${name} is ${totals[name] ?? 0} and should be ${actual[name]}`).join('; ')}.`;
  const mend = (work: UnitOfWork): void => work.add(replace(totals, { ...totals, ...actual }));
  return [{ kind: 'wrong-count', subject: `folder ${folderId}`, detail, mend }];
}
