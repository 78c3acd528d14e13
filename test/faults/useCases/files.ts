import { DAY } from '../../api/support/api.ts';
import { body, data, inTurn } from '../../api/support/http.ts';
import {
  form,
  grant,
  history,
  metadata,
  openChunks,
  share,
  suggest,
  upload,
  versionPath,
} from '../../api/support/uploads.ts';
import { KEY, latestHashes, versionsOf } from './observe.ts';

function changeOf(owner, fileId, field, before, after) {
  const observe = async () => (await metadata(owner, fileId))[field];
  return { status: 200, again: 200, observe, before, after };
}

function deletionOf(owner, fileId) {
  const act = () => owner.delete(`/api/files/${fileId}`);
  const observe = async () => (await latestHashes(owner)).length;
  return { act, status: 200, again: 404, observe, before: 1, after: 0 };
}

const rolesOf = (user) => async () => (await data(user.get('/api/files/shared'))).map(({ role }) => role);

async function suggestible(owner) {
  const { id: fileId } = await share(owner, { bytes: 'first', allowSuggestions: true });
  const path = `/api/files/${fileId}/suggestions`;
  return { fileId, path, waiting: async () => (await data(owner.get(path))).length };
}

export const FILES = {
  async "setting a version's expiry"({ api, owner }) {
    const { fileId } = await upload(owner);
    const expiresAt = api.in(30 * DAY);
    const act = () => owner.patch(`/api/files/${fileId}/expiration`, { expiresAt });
    return { act, ...changeOf(owner, fileId, 'expiresAt', null, expiresAt) };
  },

  async "stopping an earlier version's countdown"({ owner }) {
    const first = await upload(owner, { expires: '30d' });
    await upload(owner, { fileId: first.fileId });
    const act = () => owner.patch(versionPath(first), { expiresAt: null });
    const observe = async () => (await history(owner, first.fileId))[0].expiresAt;
    return { act, status: 200, again: 200, observe, before: first.expiresAt, after: null };
  },

  async "setting a file's expiry"({ api, owner }) {
    const { fileId } = await upload(owner);
    const expiresAt = api.in(30 * DAY);
    const act = () => owner.post(`/api/files/${fileId}/expiry`, { expiresAt });
    return { act, ...changeOf(owner, fileId, 'expiresAt', null, expiresAt) };
  },

  async "clearing a file's expiry"({ api, owner }) {
    const { id, expiresAt } = await share(owner, { expiresAt: api.in(DAY) });
    const act = () => owner.delete(`/api/files/${id}/expiry`);
    return { act, ...changeOf(owner, id, 'expiresAt', expiresAt, null) };
  },

  async 'changing settings'({ owner }) {
    const { fileId } = await upload(owner);
    const act = () => owner.patch(`/api/files/${fileId}`, { visibility: 'PUBLIC', name: 'renamed.txt' });
    return { act, ...changeOf(owner, fileId, 'visibility', 'PRIVATE', 'PUBLIC') };
  },

  async "moving a file's end past its version's"({ api, owner }) {
    const { fileId, expiresAt: before } = await upload(owner, { expires: 1 });
    const expiresAt = api.in(30 * DAY);
    const act = () => owner.patch(`/api/files/${fileId}`, { expiresAt });
    return { act, ...changeOf(owner, fileId, 'expiresAt', before, expiresAt) };
  },

  async 'deleting a version'({ owner }) {
    const { fileId } = await upload(owner, { bytes: 'first' });
    const second = await upload(owner, { bytes: 'second', fileId });
    return {
      act: () => owner.delete(versionPath(second)),
      status: 200,
      again: 404,
      observe: () => versionsOf(owner, fileId),
      before: ['1 first', '2 second'],
      after: ['1 first'],
    };
  },

  async 'deleting a file'({ owner, other }) {
    const { fileId } = await upload(owner);
    await grant(owner, fileId, other, 'VIEWER');
    return deletionOf(owner, fileId);
  },

  async 'deleting a file of 22 versions and a suggestion'({ owner, other }) {
    const { fileId } = await suggestible(owner);
    await inTurn(21, () => upload(owner, { bytes: 'first', fileId }));
    await data(suggest(other, fileId));
    return deletionOf(owner, fileId);
  },

  async 'taking a file down'({ admin, owner }) {
    const { fileId } = await upload(owner);
    return { ...deletionOf(owner, fileId), act: () => admin.delete(`/api/admin/files/${fileId}`) };
  },

  async 'adding a collaborator'({ owner, other }) {
    const path = `/api/files/${(await upload(owner)).fileId}/collaborators`;
    const act = () => owner.post(path, { username: other.username, role: 'EDITOR' });
    return { act, status: 200, again: 200, observe: rolesOf(other), before: [], after: ['EDITOR'] };
  },

  async 'removing a collaborator'({ owner, other }) {
    const { fileId } = await upload(owner);
    await grant(owner, fileId, other, 'EDITOR');
    const act = () => owner.delete(`/api/files/${fileId}/collaborators/${other.username}`);
    return { act, status: 200, again: 404, observe: rolesOf(other), before: ['EDITOR'], after: [] };
  },

  async 'removing an editor who has an upload open'({ owner, other }) {
    const { fileId } = await upload(owner);
    await grant(owner, fileId, other, 'EDITOR');
    const chunks = await openChunks(other, { fileId, bytes: 'second' });
    await chunks.putAll();
    const act = () => owner.delete(`/api/files/${fileId}/collaborators/${other.username}`);
    const sentParts = { [chunks.uploadId]: { 1: 'second' } };
    return {
      act,
      status: 200,
      again: 404,
      sentParts,
      observe: rolesOf(other),
      before: ['EDITOR'],
      after: [],
    };
  },

  async suggesting({ owner, other }) {
    const { path, waiting } = await suggestible(owner);
    const act = () => other.post(path, form({ bytes: 'second' }), KEY);
    return { act, status: 200, again: 200, observe: waiting, before: 0, after: 1 };
  },

  async 'accepting a suggestion'({ owner, other }) {
    const { fileId, path } = await suggestible(owner);
    const { id } = await data(suggest(other, fileId, { bytes: 'second' }));
    return {
      act: () => owner.post(`${path}/${id}/accept`),
      status: 200,
      again: 404,
      observe: () => versionsOf(owner, fileId),
      before: ['1 first'],
      after: ['1 first', '2 second'],
    };
  },

  async 'declining a suggestion'({ owner, other }) {
    const { fileId, path, waiting } = await suggestible(owner);
    const { id } = await data(suggest(other, fileId));
    const act = () => owner.delete(`${path}/${id}`);
    return { act, status: 200, again: 404, observe: waiting, before: 1, after: 0 };
  },

  async 'a limited download'({ api, owner }) {
    const { id } = await share(owner, { maxDownloads: 2 });
    const observe = async () => (await body(owner.get(`/api/files/${id}/metadata`))).data.downloads;
    const act = () => api.anonymous.get(`/api/files/${id}/download`);
    return { act, status: 200, observe, before: 0, after: 1 };
  },
};
