import type { FileInfo, Folder, Role } from '../../client/index.ts';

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
