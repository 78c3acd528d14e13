import { ROUTES } from '../../../lib/contract/routes.ts';

// Who may call each route, as the manual has it. It is written out, so that a wrong declaration cannot vouch for itself.

const names = (text) => text.split(' ');

export const FOR_ANYONE = names('health openApi webPage webAsset startSession endSession requestPage');
export const FOR_GUESTS = names(
  'getFile getMetadata thumbnail download shareLink getFolder folderLink listEntries',
);
export const FOR_SENDERS = names(
  'upload uploadBatch getUpload completeUpload cancelUpload startChunks getChunks signChunk completeChunks cancelChunks',
);
export const FOR_ADMINS = names('listUsers createUser updateUser takeDownFile pruneNow applyRetention check');

/** The first method and the path of each route. */
export const callsTo = (routes) =>
  routes.map((name) => ({ method: ROUTES[name].methods[0], path: ROUTES[name].path }));

export const allBut = (...lists) => Object.keys(ROUTES).filter((name) => !lists.flat().includes(name));
