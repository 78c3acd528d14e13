import type { Suggestion } from '../../../model/sharing.ts';
import { discardedObject } from '../../../rules/objects.ts';
import { forSuggestion, negated } from '../../../rules/quota.ts';
import { addUsage } from '../../../store/counters.ts';
import { keys } from '../../../store/keys.ts';
import { get } from '../../../store/read.ts';
import type { UnitOfWork } from '../../../store/unitOfWork.ts';
import { erase, overwrite, remove } from '../../../store/write.ts';
import { type Freed, NOTHING_FREED } from '../../content/release.ts';
import { saveFile } from '../../files/save.ts';

/** Removes a suggestion that is declined, withdrawn, too old or without a file, and refunds its author. */
export async function dropSuggestion(work: UnitOfWork, { fileId, suggestionId }: Suggestion): Promise<Freed> {
  const [suggestion, file] = await Promise.all([
    get(keys.suggestion(fileId, suggestionId)),
    get(keys.file(fileId)),
  ]);
  if (!suggestion) return NOTHING_FREED;
  const { author, size, objectKey } = suggestion;
  work.add(
    remove(suggestion),
    erase(keys.claim(author, suggestionId)),
    addUsage(author, negated(forSuggestion(size))),
    overwrite(discardedObject(objectKey)),
  );
  if (file) work.add(saveFile(file, { ...file, waitingSuggestions: file.waitingSuggestions - 1 }));
  return { versions: 0, bytes: size, objectKeys: [objectKey] };
}
