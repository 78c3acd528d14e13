import { isDeepStrictEqual } from 'node:util';

const sum = (items) => items.reduce((total, { size }) => total + size, 0);
const REMOVING = ['trashed', 'expired', 'deleted'];

/** What the log says that the folder holds now, by file. */
function replay(changes) {
  const files = new Map();
  for (const { action, fileId, path, versionNumber } of changes.toSorted((a, b) => (a.sk < b.sk ? -1 : 1))) {
    if (REMOVING.includes(action) || path === null) files.delete(fileId);
    else files.set(fileId, `${path} ${versionNumber}`);
  }
  return files;
}

function* folderRules(own, files, of) {
  const versionsOf = ({ fileId }) => of('version').filter((version) => version.fileId === fileId);
  const latestOf = (file) => versionsOf(file).toSorted((a, b) => b.versionNumber - a.versionNumber)[0] ?? {};
  const inUse = files.filter(({ trash }) => !trash);
  const present = new Map(
    inUse.map((file) => [file.fileId, `${file.place.path} ${latestOf(file).versionNumber}`]),
  );
  const open = own('span').filter(({ untilMs }) => untilMs === null);
  if (
    !isDeepStrictEqual(
      open.map(({ path, versionNumber }) => `${path} ${versionNumber}`).sort(),
      [...present.values()].sort(),
    )
  )
    yield 'has open spans that are not its files';
  if (!isDeepStrictEqual(replay(own('change')), present)) yield 'has a log that does not lead to its files';

  const pointedTo = own('span').flatMap(({ changeIds }) => changeIds);
  if (
    !isDeepStrictEqual(
      pointedTo.sort(),
      own('change')
        .map(({ changeId }) => changeId)
        .sort(),
    )
  )
    yield 'has a row of the log without its span, or the reverse';
  for (const { fileId } of own('span').filter(({ path }) => path === null))
    if ([...own('span'), ...own('change')].some((row) => row.fileId === fileId && (row.path ?? row.fromPath)))
      yield `still names ${fileId}`;

  const [totals = {}] = own('totals');
  const bytes = sum(inUse.map(latestOf));
  const real = {
    files: inUse.length,
    bytes,
    historyBytes: sum(inUse.flatMap(versionsOf)) - bytes,
    trashBytes: sum(files.filter(({ trash }) => trash).flatMap(versionsOf)),
  };
  for (const [name, value] of Object.entries(real))
    if ((totals[name] ?? 0) !== value) yield `has ${name} ${totals[name]}, not ${value}`;
}

/** A folder's log, spans and totals agree with its files. A file from an earlier format is in none of them yet. */
export function* historyRules({ of }) {
  const folderIds = of('folder').map(({ folderId }) => folderId);
  for (const row of ['history', 'totals', 'change', 'span', 'snapshot', 'copy'].flatMap(of))
    if (!folderIds.includes(row.folderId)) yield `${row.pk} ${row.sk} has no folder`;
  const recorded = of('file').filter(({ format, past }) => format >= 3 && !past);
  for (const { folderId, pk } of of('folder').filter(({ discarded }) => !discarded)) {
    const own = (kind) => of(kind).filter((row) => row.folderId === folderId);
    const files = recorded.filter(({ place }) => place?.folderId === folderId);
    for (const problem of folderRules(own, files, of)) yield `${pk} ${problem}`;
  }
}
