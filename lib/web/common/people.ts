import type { FileInfo, FileRequest, Folder, Role, Snapshot, Version } from '../../client/index.ts';
import { requestIdOf } from '../../contract/requests/token.ts';
import { visibleName } from '../../wording/figures.ts';

export const ROLE_NAMES: Record<Role, string> = {
  VIEWER: 'Can view',
  SUGGESTER: 'Can suggest',
  EDITOR: 'Can edit',
};

export const isCollaborator = (role: FileInfo['role']): role is Role =>
  role !== undefined && role !== 'OWNER';

// These only choose which buttons to show. The server decides what is allowed.

export const mayEdit = ({ role }: FileInfo): boolean => role === 'OWNER' || role === 'EDITOR';

/** To add, move, trash and restore its files. */
export const mayArrange = ({ role }: Folder): boolean => role !== 'VIEWER';

/** An editor may too, but has no need to. */
export const maySuggest = (file: FileInfo): boolean =>
  file.role === 'SUGGESTER' || (file.allowSuggestions && !mayEdit(file));

export const isOwn = ({ role }: Folder): boolean => role === 'OWNER';

/** A sender types any name, so it is set apart from the direction of the words around it. */
const isolated = (name: string): string => `\u2068${visibleName(name)}\u2069`;

/** Never a bare name, which could pass for an account's. */
export const sentBy = (from: string | null | undefined): string =>
  from ? `Sent by ${isolated(from)}` : 'Sent without a name';

export const authorOf = ({ createdBy, from }: Version): string =>
  requestIdOf(createdBy) ? sentBy(from) : createdBy;

/** Who made a change in a folder. Its log does not hold the name that a sender gave. */
export const actorName = (by: string): string => (requestIdOf(by) ? 'a request’s sender' : by);

export const sendersOf = ({ senders }: FileRequest): string | undefined =>
  senders.length > 0 ? `From ${senders.map(isolated).join(', ')}` : undefined;

export const makerOf = ({ by, machine }: Pick<Snapshot, 'by' | 'machine'>): string =>
  machine === null ? by : `${by} on ${visibleName(machine)}`;
