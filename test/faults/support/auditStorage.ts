import { isDeepStrictEqual } from 'node:util';
import { ListPartsCommand } from '@aws-sdk/client-s3';
import { historyRules } from './auditHistory.ts';
import { sha256 } from '../../fixtures/bytes.ts';
import { readObject } from './snapshot.ts';

// This shares no code with the product or its `admin check`, so that one mistake cannot hide in both.
// Each rule yields what it finds wrong with storage in which every clean-up has run.

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const agree = (a, b, ...fields) => fields.every((field) => isDeepStrictEqual(a[field], b[field]));
const matching = (items, to, ...fields) => items.filter((item) => agree(item, to, ...fields));
const isPast = (ms, nowMs) => ms !== null && ms <= nowMs;
const isOver = ({ discarded, trash }, nowMs) => discarded || isPast(trash?.purgeAtMs ?? null, nowMs);

function* versionRules({ of, nowMs }) {
  for (const version of of('version')) {
    const name = `version ${version.versionNumber} of ${version.fileId}`;
    const [file] = matching(of('file'), version, 'fileId');
    if (!(file?.lastVersionNumber >= version.versionNumber)) yield `${name} is not of any file`;
    if (isPast(version.expiresAtMs, nowMs)) yield `${name} has expired`;
    if (matching(of('reference'), version, 'fileId', 'versionNumber', 'sha256', 'expiresAtMs').length !== 1)
      yield `${name} has no reference`;
    if (matching(of('content'), version, 'owner', 'sha256', 'size', 'objectKey').length !== 1)
      yield `${name} has no content`;
  }
  for (const reference of of('reference')) {
    if (matching(of('version'), reference, 'fileId', 'versionNumber').length === 0)
      yield `${reference.sk} has no version`;
  }
  for (const content of of('content')) {
    const { length } = matching(of('version'), content, 'owner', 'sha256');
    if (length === 0 || length !== content.references)
      yield `${content.sk} counts ${content.references} references and has ${length}`;
  }
}

function* fileRules({ of, nowMs }) {
  for (const file of of('file')) {
    const ends = matching(of('version'), file, 'fileId').map(({ expiresAtMs }) => expiresAtMs ?? Infinity);
    const isHeld = file.trash?.heldUntilMs > nowMs && !file.discarded;
    if ((isOver(file, nowMs) && !isHeld) || isPast(file.expiresAtMs, nowMs) || ends.length === 0)
      yield `${file.pk} is dead`;
    else if (Math.max(...ends) !== (file.timeline.endsAtMs ?? Infinity)) yield `${file.pk} has a wrong end`;
    const listed = [
      'fileId',
      'name',
      'timeline',
      'expiresAtMs',
      'visibility',
      'linkExpiresAtMs',
      'published',
      'withheldThrough',
      'passwordHash',
      'maxDownloads',
      'waitingSuggestions',
      'place',
      'trash',
      'presence',
      'versionBytes',
    ];
    const rows = { listing: !file.place && !file.trash, entry: file.place, trashedFile: file.trash };
    for (const [kind, isDue] of Object.entries(rows)) {
      const found = matching(of(kind), file, 'fileId');
      if (found.length !== (isDue ? 1 : 0) || !found.every((row) => agree(row, file, ...listed)))
        yield `${file.pk} has no true ${kind}, or one too many`;
    }
    if (matching(of('past'), file, 'fileId').length !== (file.past?.pageStartsMs.length ?? 0))
      yield `${file.pk} has a wrong number of pages from format 2`;
    if (matching(of('downloads'), file, 'fileId').length !== 1) yield `${file.pk} has no download count`;
    if (matching(of('suggestion'), file, 'fileId').length !== file.waitingSuggestions)
      yield `${file.pk} miscounts its suggestions`;
    const names = (rows) => rows.map(({ username }) => username).sort();
    if (!isDeepStrictEqual(names(matching(of('share'), file, 'fileId')), names(file.collaborators)))
      yield `${file.pk} is not shared with just its collaborators`;
  }
  for (const item of [
    'listing',
    'entry',
    'trashedFile',
    'past',
    'formerPlace',
    'downloads',
    'share',
    'suggestion',
  ].flatMap(of)) {
    if (matching(of('file'), item, 'fileId').length === 0) yield `${item.pk} ${item.sk} has no file`;
  }
}

function* folderRules({ of, nowMs }) {
  for (const folder of of('folder')) {
    // A deleted folder's head outlasts its files by a prune.
    if (folder.discarded) continue;
    if (isOver(folder, nowMs)) yield `${folder.pk} is dead`;
    const members = matching(of('membership'), folder, 'folderId').map(({ username }) => username);
    if (
      !isDeepStrictEqual(
        members.sort(),
        [folder.owner, ...folder.collaborators.map(({ username }) => username)].sort(),
      )
    )
      yield `${folder.pk} is not listed for just its members`;
    const rows = matching([...of('folderName'), ...of('trashedFolder')], folder, 'folderId');
    if (
      rows.length !== 1 ||
      rows[0].name !== folder.name ||
      !isDeepStrictEqual(rows[0].trash ?? null, folder.trash)
    )
      yield `${folder.pk} has a wrong name or place in the trash`;
  }
  const living = of('folder').filter(({ discarded }) => !discarded);
  for (const row of ['membership', 'folderName', 'trashedFolder', 'entry'].flatMap(of))
    if (matching(living, row.place ?? row, 'folderId').length === 0)
      yield `${row.pk} ${row.sk} has no folder`;
  const inUse = of('entry').filter(({ trash }) => !trash);
  for (const { pk, sk } of inUse)
    if (inUse.some((other) => other.pk === pk && other.sk.startsWith(`${sk}/`)))
      yield `${sk} is also a directory`;
}

function* accountRules({ of, openUploads }) {
  for (const usage of of('usage')) {
    const { username } = usage;
    const suggestions = of('suggestion').filter(({ author }) => author === username);
    const uploads = openUploads.filter(({ transfer }) => transfer.chargedTo === username);
    const contents = of('content').filter(({ owner }) => owner === username);
    const usedBytes = sum([...contents, ...suggestions].map(({ size }) => size));
    const real = {
      usedBytes,
      claimedBytes: usedBytes + sum(uploads.map(({ intent }) => intent.size)),
      openUploads: uploads.filter(({ transfer }) => !transfer.isUncounted).length,
      waitingSuggestions: suggestions.length,
    };
    for (const [counter, value] of Object.entries(real))
      if (usage[counter] !== value) yield `${username} has ${counter} ${usage[counter]}, not ${value}`;
    const claimed = matching(of('claim'), usage, 'username').map(({ claimId }) => claimId);
    const made = openUploads.filter(({ intent }) => intent.uploader === username);
    const due = [...suggestions, ...new Set([...uploads, ...made])].map(
      (item) => item.suggestionId ?? item.uploadId,
    );
    if (!isDeepStrictEqual(claimed.sort(), due.sort())) yield `${username} has wrong claims`;
  }
  for (const account of of('account')) {
    const hashes = (tokens) => tokens.map(({ hash }) => hash).sort();
    const tokens = matching(of('token'), account, 'username', 'admin', 'disabled');
    if (!isDeepStrictEqual(hashes(tokens), hashes(account.tokens)))
      yield `${account.username} has tokens that are out of step`;
    for (const kind of ['usage', 'directory'])
      if (matching(of(kind), account, 'username').length !== 1) yield `${account.username} has no ${kind}`;
  }
}

function* pictureRules({ of, objects }) {
  const keysOf = ({ objectKey }) => ['thumbnail', 'preview'].map((size) => `pictures/${objectKey}/${size}`);
  for (const pictures of of('pictures')) {
    const name = `the pictures of ${pictures.objectKey}`;
    const isSettled = ['made', 'none'].includes(pictures.state);
    if (!isSettled && pictures.dueAtMs === undefined) yield `${name} will never be finished`;
    if (pictures.state !== 'making' && matching(of('content'), pictures, 'objectKey').length !== 1)
      yield `${name} have no content`;
    if (pictures.state === 'made' && !keysOf(pictures).every((key) => objects.includes(key)))
      yield `${name} are missing`;
  }
  const recorded = of('pictures').flatMap(keysOf);
  for (const key of objects)
    if (key.startsWith('pictures/') && !recorded.includes(key)) yield `${key} is an orphan`;
}

async function* bucketRules({ of, openUploads, objects, multiparts }, stack) {
  const holders = [...of('content'), ...of('suggestion')];
  const awaited = openUploads.map(({ transfer }) => transfer);
  for (const holder of holders) {
    const { objectKey } = holder;
    if (!objects.includes(objectKey)) yield `${objectKey} is missing`;
    else if (sha256(await readObject(stack, objectKey)) !== holder.sha256) yield `${objectKey} has changed`;
    if (!matching(of('object'), holder, 'objectKey')[0]?.holder) yield `${objectKey} is not held`;
  }
  for (const objectKey of objects.filter((key) => !key.startsWith('pictures/'))) {
    if (matching([...holders, ...awaited], { objectKey }, 'objectKey').length !== 1)
      yield `${objectKey} is an orphan`;
  }
  for (const record of of('object'))
    if (matching(holders, record, 'objectKey').length === 0) yield `${record.pk} has no holder`;
  for (const { key: Key, uploadId: UploadId } of multiparts) {
    if (awaited.some(({ multipart }) => multipart?.id === UploadId)) continue;
    // Where S3's answer to a start was lost, nobody has the id. It holds no bytes, and the lifecycle rule ends it.
    const { Parts } = await stack.clients.s3.send(
      new ListPartsCommand({ Bucket: stack.bucketName, Key, UploadId }),
    );
    if (Parts?.length > 0) yield `${Key} has orphaned parts`;
  }
}

/** Gives the table's items, and what is wrong with them and the bucket. */
export async function auditStorage(stack) {
  const [items, objects, multiparts] = await Promise.all([
    stack.scanTable(),
    stack.listObjects(),
    stack.listMultipartUploads(),
  ]);
  const byKind = Object.groupBy(items, ({ kind }) => kind);
  const of = (kind) => byKind[kind] ?? [];
  const openUploads = of('upload').filter(({ outcome }) => outcome.status === 'pending');
  const state = { of, openUploads, objects: objects.map(({ key }) => key), multiparts, nowMs: stack.now() };
  const problems = [
    ...versionRules(state),
    ...fileRules(state),
    ...folderRules(state),
    ...historyRules(state),
    ...accountRules(state),
    ...pictureRules(state),
  ];
  return { of, problems: [...problems, ...(await Array.fromAsync(bucketRules(state, stack)))] };
}
