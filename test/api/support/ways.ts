import { expect } from 'vitest';
import { eventually, usage } from './api.ts';
import { body, data } from './http.ts';
import * as uploads from './uploads.ts';

// Each way in takes a user and a file. It gives `{ fileId }`, the id of a file of that user's whose
// one version is the upload, or the refusal as `{ status, code, error }`.

const refused = ({ status, json }) => ({ status, code: json?.code, error: json?.error });

function judged({ status, result, error }) {
  return status === 'ready' ? result : { status: error.status, code: error.code, error: error.message };
}

async function form(user, file) {
  const reply = await uploads.postForm(user, file);
  return reply.status === 201 ? reply.json : refused(reply);
}

async function presigned(user, file, path = '/api/files/upload') {
  const { bytes, json } = uploads.declare(file);
  const reply = await user.post(path, json);
  return reply.status === 202 ? judged(await uploads.putAndWait(user, reply.json, bytes)) : refused(reply);
}

async function shareForm(user, file) {
  const reply = await user.post('/api/files', uploads.form(file));
  return reply.status === 200 ? { fileId: reply.json.data.id } : refused(reply);
}

async function paste(user, file) {
  const reply = await uploads.paste(user, file);
  return reply.status === 200 ? { fileId: uploads.idInLink(reply.text) } : refused(reply);
}

async function chunks(user, { expires, expiresAt, ...file } = {}) {
  const { bytes, json } = uploads.declare(file);
  const started = await user.post('/api/files/chunks', json);
  if (started.status !== 200) return refused(started);
  const upload = uploads.chunked(user, started.json, bytes);
  const reply = await upload.complete(await upload.putAll(), { expires, expiresAt });
  if (reply.status === 200) return { fileId: reply.json.data.id };
  if (reply.status === 202) return judged(await uploads.verdict(user, upload));
  // A refusal of the request itself leaves the upload open, to be tried again.
  if (reply.json.code?.startsWith('INVALID_')) await body(user.delete(upload.path), 204);
  return refused(reply);
}

/** By owner, the file that their suggestions go to, until one is accepted and replaces its content. */
const venues = new WeakMap();

const bySuggestion = (propose) => async (owner, file) => {
  const author = (owner.api.author ??= await owner.api.newUser());
  const base =
    venues.get(owner) ?? (await uploads.upload(owner, { visibility: 'PUBLIC', allowSuggestions: true }));
  venues.set(owner, base);
  const path = `/api/files/${base.fileId}/suggestions`;
  const outcome = await propose(author, file, path);
  if (!outcome.id) return outcome;
  await data(owner.post(`${path}/${outcome.id}/accept`, { applyExpiry: true, applyName: true }));
  await body(owner.delete(uploads.versionPath(base)));
  venues.delete(owner);
  return { fileId: base.fileId };
};

async function suggestionForm(author, file, path) {
  const reply = await author.post(path, uploads.form(file));
  return reply.status === 200 ? reply.json.data : refused(reply);
}

export const WAYS = {
  form,
  presigned,
  'share form': shareForm,
  chunks,
  paste,
  'suggestion form': bySuggestion(suggestionForm),
  'presigned suggestion': bySuggestion(presigned),
};

export const waysNamed = (...names) => names.map((name) => [name, WAYS[name]]);

export const EVERY_WAY = Object.entries(WAYS);

/** Content is read from memory or from the bucket. One way of each sort gets every case, the rest the first. */
export const casesFor = (way, cases) =>
  Object.entries(cases).slice(0, [form, presigned].includes(way) ? undefined : 1);

/** Expects the way to take the file, and gives the version that it made. */
export async function accepted(way, user, file) {
  const outcome = await way(user, file);
  expect(outcome, `${file?.name}: ${outcome.error}`).toHaveProperty('fileId');
  const [version] = await uploads.history(user, outcome.fileId);
  return { fileId: outcome.fileId, ...version };
}

/** Expects `attempts`, run by a new user, to leave no file, object or used quota behind. */
export async function leavesNothing(api, attempts, plan) {
  const newObjects = await api.watchBucket();
  const user = await api.newUser(plan);
  await attempts(user);
  if (venues.has(user)) {
    expect(await usage(api.author)).toEqual({ usedBytes: 0, reservedBytes: 0 });
    await body(user.delete(`/api/files/${venues.get(user).fileId}`));
  }
  expect(await body(user.get('/api/files'))).toEqual([]);
  await eventually(() => usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
  await eventually(newObjects).toEqual([]);
}
