import type { Usage } from '../../model/accounts.ts';
import type { Content, Holder, NamedBytes, Reference, StoredObject } from '../../model/content.ts';
import type { Entity } from '../../model/entity.ts';
import type { Version } from '../../model/files.ts';
import type { Suggestion } from '../../model/sharing.ts';
import { hasExpired } from '../../rules/expiry.ts';
import { heldObject } from '../../rules/objects.ts';
import { COUNTER_NAMES, forContent, NO_USAGE, plus } from '../../rules/quota.ts';
import { referenceOf } from '../../rules/versions.ts';
import type { Stored } from '../../store/items.ts';
import { keys, ranges } from '../../store/keys.ts';
import { objectSize } from '../../store/objects.ts';
import { get, getMany, query, queryAll } from '../../store/read.ts';
import type { UnitOfWork } from '../../store/unitOfWork.ts';
import { create, replace, stillAbsent, stillUnchanged } from '../../store/write.ts';
import { deleteVersions, type Freed, releaseVersions } from '../content/release.ts';
import { checkHead } from './checkHead.ts';
import { checkOpenSpan } from './checkHistory.ts';
import { checkPictures, checkPicturesAskedFor } from './checkPictures.ts';
import { checkFolder, checkRow } from './checkRows.ts';
import type { Finding } from './finding.ts';

/**
 * Mends what a file's delete has left behind. A delete takes the download count with the head, so where that is
 * still there the head has been lost instead, and what is left may be someone's only copy.
 */
async function ifFileWasDeleted(
  fileId: string,
  release: (work: UnitOfWork) => Promise<Freed>,
): Promise<Finding['mend']> {
  const traces = [keys.file(fileId), keys.downloads(fileId)];
  if ((await getMany<Entity>(traces)).length > 0) return undefined;
  return (work) => {
    work.add(traces.map(stillAbsent));
    return release(work);
  };
}

async function checkObject(
  subject: string,
  { objectKey, size }: Pick<NamedBytes, 'objectKey' | 'size'>,
  holder: Holder,
): Promise<Finding[]> {
  const [actual, record] = await Promise.all([objectSize(objectKey), get(keys.object(objectKey))]);
  const findings: Finding[] = [];
  if (actual !== size) {
    const state =
      actual === undefined ? 'is not in the bucket' : `has ${actual} bytes and should have ${size}`;
    findings.push({ kind: 'missing-bytes', subject, detail: `The object ${objectKey} ${state}.` });
  }
  if (!record) {
    const detail = `The object ${objectKey} has no record of being in use.`;
    findings.push({
      kind: 'wrong-count',
      subject,
      detail,
      mend: (work) => work.add(create(heldObject(objectKey, holder))),
    });
  }
  return findings;
}

async function checkContent(content: Stored<Content>): Promise<Finding[]> {
  const { owner, sha256 } = content;
  const subject = `content ${sha256} of ${owner}`;
  const [findings, references] = await Promise.all([
    checkObject(subject, content, { owner, sha256 }),
    queryAll(ranges.references(owner, sha256)),
  ]);
  if (references.length === content.references) return findings;
  const detail = `It counts ${content.references} references and has ${references.length}.`;
  const mend = (work: UnitOfWork): void =>
    work.add(replace(content, { ...content, references: references.length }));
  // With no reference at all it may still be some version's only bytes, which a person must rule out.
  return [
    ...findings,
    { kind: 'wrong-count', subject, detail, mend: references.length > 0 ? mend : undefined },
  ];
}

async function checkVersion(version: Stored<Version>): Promise<Finding[]> {
  const { owner, sha256, fileId, versionNumber } = version;
  const subject = `version ${versionNumber} of file ${fileId}`;
  const [file, content, reference] = await Promise.all([
    get(keys.file(fileId)),
    get(keys.content(owner, sha256)),
    get(keys.reference(version)),
  ]);
  if (!file) {
    const mend = await ifFileWasDeleted(fileId, (work) => deleteVersions(work, owner, [version]));
    return [{ kind: 'orphan', subject, detail: 'Its file is not in the table.', mend }];
  }
  if (!content)
    return [{ kind: 'missing-bytes', subject, detail: `Its content ${sha256} is not in the table.` }];
  if (reference) return [];
  const mend = async (work: UnitOfWork): Promise<void> => {
    const references = (await queryAll(ranges.references(owner, sha256))).length + 1;
    work.add(
      stillUnchanged(version),
      create(referenceOf(version)),
      replace(content, { ...content, references }),
    );
  };
  return [{ kind: 'wrong-count', subject, detail: 'It has no reference to its content.', mend }];
}

async function checkReference(reference: Reference): Promise<Finding[]> {
  const { owner, fileId, versionNumber, expiresAtMs } = reference;
  if (hasExpired(expiresAtMs, Date.now()) || (await get(keys.version(fileId, versionNumber)))) return [];
  const subject = `version ${versionNumber} of file ${fileId}`;
  const mend = await ifFileWasDeleted(fileId, (work) =>
    releaseVersions(work, owner, [reference], () => true),
  );
  return [{ kind: 'orphan', subject, detail: `It is gone, but still holds content of ${owner}.`, mend }];
}

async function checkUsage(usage: Stored<Usage>): Promise<Finding[]> {
  const { username } = usage;
  let actual = NO_USAGE;
  for await (const { size } of query(ranges.contents(username))) actual = plus(actual, forContent(size));
  for await (const claim of query(ranges.claims(username))) actual = plus(actual, claim);
  const wrong = COUNTER_NAMES.filter((name) => usage[name] !== actual[name]);
  if (wrong.length === 0) return [];
  const detail = `${wrong.map((name) => `${name} is ${usage[name]} and should be ${actual[name]}`).join('; ')}.`;
  return [
    {
      kind: 'wrong-count',
      subject: `user ${username}`,
      detail,
      mend: (work) => work.add(replace(usage, { ...usage, ...actual })),
    },
  ];
}

async function checkHolder({ objectKey, holder }: StoredObject): Promise<Finding[]> {
  if (!holder) return [];
  const key =
    'owner' in holder
      ? keys.content(holder.owner, holder.sha256)
      : keys.suggestion(holder.fileId, holder.suggestionId);
  if ((await get<Content | Suggestion>(key))?.objectKey === objectKey) return [];
  return [
    {
      kind: 'orphan',
      subject: objectKey,
      detail: 'What held this object is gone. A version may still need it.',
    },
  ];
}

export async function checkEntity(entity: Stored<Entity>): Promise<Finding[]> {
  switch (entity.kind) {
    case 'file': {
      // Mending the head may end its span.
      const findings = await checkHead(entity);
      return findings.length > 0 ? findings : checkOpenSpan(entity);
    }
    case 'folder':
      return checkFolder(entity);
    case 'listing':
    case 'entry':
    case 'trashedFile':
    case 'membership':
    case 'folderName':
    case 'trashedFolder':
      return checkRow(entity);
    case 'content':
      return (await Promise.all([checkContent(entity), checkPicturesAskedFor(entity)])).flat();
    case 'pictures':
      return checkPictures(entity);
    case 'version':
      return checkVersion(entity);
    case 'reference':
      return checkReference(entity);
    case 'usage':
      return checkUsage(entity);
    case 'object':
      return checkHolder(entity);
    case 'suggestion': {
      const { fileId, suggestionId } = entity;
      return checkObject(`suggestion ${suggestionId} on file ${fileId}`, entity, { fileId, suggestionId });
    }
    default:
      return [];
  }
}
