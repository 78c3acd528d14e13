import { ApiError, notFound } from '../../../contract/errors.ts';
import type { User, Visitor } from '../../../model/principals.ts';
import type { Suggestion } from '../../../model/sharing.ts';
import { hasExpired } from '../../../rules/expiry.ts';
import { isId } from '../../../rules/secrets/ids.ts';
import { isOutdated } from '../../../rules/versions.ts';
import type { Stored } from '../../../store/items.ts';
import { keys, ranges } from '../../../store/keys.ts';
import { get, queryAll } from '../../../store/read.ts';
import { UnitOfWork } from '../../../store/unitOfWork.ts';
import { type OpenedFile, openFile } from '../../files/head.ts';
import { enter } from '../password.ts';
import { viewsOf } from '../sharedWithMe.ts';

export interface SuggestionIds {
  readonly fileId: string;
  readonly suggestionId: string;
}

export async function findSuggestion({
  fileId,
  suggestionId,
}: SuggestionIds): Promise<Stored<Suggestion> | undefined> {
  const found =
    isId(fileId) && isId(suggestionId) ? await get(keys.suggestion(fileId, suggestionId)) : undefined;
  return found && !hasExpired(found.expiresAtMs, Date.now()) ? found : undefined;
}

/** A suggestion is for the file's owner and its own author. The bytes are the author's, so no password is asked. */
export async function openSuggestion(ids: SuggestionIds, principal: User): Promise<Suggestion> {
  const [{ role }, suggestion] = await Promise.all([
    openFile(ids.fileId, principal, 'read'),
    findSuggestion(ids),
  ]);
  if (!suggestion) throw notFound('suggestion');
  if (role !== 'OWNER' && suggestion.author !== principal.username) {
    throw new ApiError('FORBIDDEN', "Only the file's owner and a suggestion's author can open or remove it.");
  }
  return suggestion;
}

/** `work` spares the suggestion's upload reading the file again. */
export async function enterToSuggest(
  fileId: string,
  visitor: Visitor,
): Promise<{ opened: OpenedFile; work: UnitOfWork }> {
  const work = new UnitOfWork();
  return { opened: await enter(fileId, visitor, 'suggest', work), work };
}

export async function listSuggestions(
  fileId: string,
  visitor: Visitor,
): Promise<{ suggestion: Suggestion; outdated: boolean }[]> {
  const { role, latest, nowMs } = await enter(fileId, visitor, 'read');
  return (await queryAll(ranges.suggestions(fileId)))
    .filter(
      ({ author, expiresAtMs }) =>
        !hasExpired(expiresAtMs, nowMs) && (role === 'OWNER' || author === visitor.username),
    )
    .sort((a, b) => a.createdAtMs - b.createdAtMs)
    .map((suggestion) => ({ suggestion, outdated: isOutdated(suggestion, latest) }));
}

/** An owner's files that have suggestions waiting, the one with the newest first. */
export async function listAwaiting(owner: User): Promise<OpenedFile[]> {
  const hints = (await queryAll(ranges.awaiting(owner.username))).sort(
    (a, b) => b.expiresAtMs - a.expiresAtMs,
  );
  const views = await viewsOf(
    owner,
    hints.map(({ fileId }) => fileId),
  );
  return views.filter(({ file }) => file.waitingSuggestions > 0);
}
