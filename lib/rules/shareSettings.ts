import type { FileChanges } from '../contract/files/requests.ts';
import type { ShareSettings } from '../model/sharing.ts';
import { hashPassword } from './secrets/password.ts';

/** The settings of a request that do not depend on how its file or folder stands. `null` clears one. */
export async function readPlainSettings({
  password,
  maxDownloads,
  allowSuggestions,
}: Pick<FileChanges, 'password' | 'maxDownloads' | 'allowSuggestions'>): Promise<Partial<ShareSettings>> {
  return {
    ...(password !== undefined && { passwordHash: password === null ? null : await hashPassword(password) }),
    ...(maxDownloads !== undefined && { maxDownloads }),
    ...(allowSuggestions !== undefined && { allowSuggestions: allowSuggestions ?? false }),
  };
}
