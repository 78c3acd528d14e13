import type { FileHead } from '../../model/files.ts';
import type { Recorded } from '../../rules/history/changes.ts';
import { rowsOfFile } from '../../rules/rows.ts';
import { addTotals } from '../../store/counters.ts';
import type { Stored } from '../../store/items.ts';
import { changeRows, overwrite, replace, type Write } from '../../store/write.ts';

export function headWrites(old: Stored<FileHead> | undefined, file: FileHead): Write[] {
  return [
    replace(old, file),
    ...changeRows(old ? rowsOfFile(old) : [], rowsOfFile(file), ({ kind }) => kind === 'entry'),
  ];
}

/** The head's write in the same transaction guards these. */
export function historyWrites({ rows, totals }: Pick<Recorded, 'rows' | 'totals'>): Write[] {
  return [...rows.map(overwrite), ...addTotals(totals)];
}
