import type { FileRequest, Version } from '../../client/index.ts';
import { requestIdOf } from '../../contract/requests/token.ts';
import { visibleName } from '../../wording/figures.ts';

/** A sender types any name, so it is set apart from the direction of the words around it. */
const isolated = (name: string): string => `\u2068${visibleName(name)}\u2069`;

/** Never a bare name, which could pass for an account's. */
export const sentBy = (from: string | null | undefined): string =>
  from ? `Sent by ${isolated(from)}` : 'Sent without a name';

export const authorOf = ({ createdBy, from }: Version): string =>
  requestIdOf(createdBy) ? sentBy(from) : createdBy;

export const sendersOf = ({ senders }: FileRequest): string | undefined =>
  senders.length > 0 ? `From ${senders.map(isolated).join(', ')}` : undefined;
