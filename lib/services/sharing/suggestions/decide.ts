import { ApiError, notFound } from '../../../contract/errors.ts';
import type { AcceptRequest } from '../../../contract/sharing/requests.ts';
import type { WantedExpiry } from '../../../model/expiry.ts';
import type { CommittedVersion } from '../../../model/files.ts';
import type { User } from '../../../model/principals.ts';
import type { Suggestion } from '../../../model/sharing.ts';
import { readWantedExpiry } from '../../../rules/expiry.ts';
import { discardedObject, heldObject } from '../../../rules/objects.ts';
import { assertFitsPlan, forContent, forSuggestion, minus, negated, NO_USAGE } from '../../../rules/quota.ts';
import { assertBaseVersion, isOutdated, nameGivenBy } from '../../../rules/versions.ts';
import { addUsage } from '../../../store/counters.ts';
import { keys } from '../../../store/keys.ts';
import { get } from '../../../store/read.ts';
import { transact } from '../../../store/transact.ts';
import { erase, overwrite, remove } from '../../../store/write.ts';
import { charge, loadProfile } from '../../accounts/profile.ts';
import { addVersion } from '../../files/addVersion.ts';
import { openFile } from '../../files/head.ts';
import { dropSuggestion } from './drop.ts';
import { findSuggestion, openSuggestion, type SuggestionIds } from './read.ts';

/** An author's expiry deletes the owner's data, so it counts only when the owner asks for it. */
function expiryOnAccepting(request: AcceptRequest, suggestion: Suggestion, nowMs: number): WantedExpiry {
  const own = readWantedExpiry(request, nowMs);
  if (!request.applyExpiry) return own;
  if (own !== null)
    throw new ApiError('INVALID_EXPIRY', 'Give applyExpiry or an expiry of your own, not both.');
  return suggestion.expiry;
}

/** The object passes from the author's quota to the owner's. No bytes move. */
export function acceptSuggestion(
  ids: SuggestionIds,
  principal: User,
  request: AcceptRequest,
): Promise<{ version: CommittedVersion; wasOutdated: boolean }> {
  const owner = principal.username;
  return transact(async (work) => {
    const [{ file, latest, nowMs }, suggestion, profile] = await Promise.all([
      openFile(ids.fileId, principal, 'manage'),
      findSuggestion(ids),
      loadProfile(owner),
    ]);
    if (!suggestion) throw notFound('suggestion');
    const { author, sha256, size, objectKey } = suggestion;
    const expiry = expiryOnAccepting(request, suggestion, nowMs);
    assertBaseVersion(request.baseVersion ?? null, latest);
    assertFitsPlan(size, profile.plan);
    const known = await get(keys.content(owner, sha256));

    const { version } = await addVersion(work, {
      old: file,
      file: { ...file, waitingSuggestions: file.waitingSuggestions - 1 },
      bytes: suggestion,
      // Whatever the author's copy was called, the file keeps its name unless the owner asks for the other.
      attributes: request.applyName ? {} : { keptName: nameGivenBy(latest) },
      known,
      createdBy: author,
      expiry,
      mayLengthenLink: expiry !== null,
      nowMs,
    });
    const added = known ? NO_USAGE : forContent(size);
    const refund = forSuggestion(size);
    work.add(
      remove(suggestion),
      erase(keys.claim(author, suggestion.suggestionId)),
      overwrite(known ? discardedObject(objectKey) : heldObject(objectKey, { owner, sha256 })),
      // An owner's own suggestion makes its room.
      author === owner
        ? charge(profile, minus(added, refund))
        : [...charge(profile, added), ...addUsage(author, negated(refund))],
    );
    return { version, wasOutdated: isOutdated(suggestion, latest) };
  });
}

/** An author can withdraw a suggestion even after losing sight of the file, since it weighs on their quota. */
export async function deleteSuggestion(ids: SuggestionIds, principal: User): Promise<Suggestion> {
  const found = await findSuggestion(ids);
  const suggestion = found?.author === principal.username ? found : await openSuggestion(ids, principal);
  const { objectKeys } = await transact((work) => dropSuggestion(work, suggestion));
  if (objectKeys.length === 0) throw notFound('suggestion');
  return suggestion;
}
