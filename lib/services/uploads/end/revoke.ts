import { ApiError } from '../../../contract/errors.ts';
import type { Upload } from '../../../model/uploads.ts';
import { logError } from '../../log.ts';
import { assertMayUpload } from '../context.ts';
import { claimedUploads } from '../list.ts';
import { markRejected } from './reject.ts';

/** Ends an open upload whose uploader has lost the right to make it, and tells whether that was so. */
export async function endIfForbidden(upload: Upload): Promise<boolean> {
  try {
    await assertMayUpload(upload.intent);
    return false;
  } catch (error) {
    if (!(error instanceof ApiError) || error.status >= 500) throw error;
    await markRejected(upload, error);
    return true;
  }
}

/**
 * Follows a change that may have taken rights away. The change stands whatever happens here: a commit judges
 * the rights again, and prune frees the quota of an upload that this missed.
 */
export async function endForbiddenUploads(username: string, into?: string): Promise<void> {
  try {
    for (const upload of await claimedUploads(username, into)) await endIfForbidden(upload);
  } catch (error) {
    logError('Uploads that lost their right are left for prune', error);
  }
}
