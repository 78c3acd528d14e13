import { expect } from 'vitest';
import { HOUR, iso } from '../api/support/api.ts';
import { body } from '../api/support/http.ts';
import { declare, form, postForm, put } from '../api/support/uploads.ts';
import { losingEvents } from '../faults/useCases/observe.ts';
import * as model from './reference.ts';

// Each step does one thing to both the stack and the model. `run` has the stack, the users and the
// model's world. The real ids are noted on the model's own records.

export const timeOf = (run, hour) => (hour === Infinity ? null : iso(run.startMs + hour * HOUR));

async function agree(pending, status) {
  const reply = await pending;
  expect(reply.status, reply.text).toBe(status);
  return status < 400 ? (reply.json?.data ?? reply.json ?? {}) : undefined;
}

/** Half of the versions that are to last for ever say so, and half name no expiry. */
const withImplicitNever = (step) =>
  step.endsAt === Infinity && step.pick % 2 === 0
    ? { ...step, endsAt: undefined, expiresAt: undefined }
    : step;

/** A version that the file has or once had. */
function pickVersion(file, pick) {
  const number = file.lastNumber - (pick % file.lastNumber);
  // A version that a prune committed is known only once it has been seen.
  return { number, path: file.versionIds[number] && `${file.path}/versions/${file.versionIds[number]}` };
}

export const WORLD_STEPS = {
  async create({ world }, { user, client, text, endsAt, expiresAt, flag: isPublic }) {
    const status = model.create(world, user, { text, endsAt, isPublic });
    const fields = form({ bytes: text, expiresAt, allowSuggestions: true });
    const made = await agree(client.post(isPublic ? '/api/files' : '/api/files/upload', fields), status);
    const id = made?.fileId ?? made?.id;
    if (made) Object.assign(world.files.at(-1), { id, path: `/api/files/${id}`, versionIds: {} });
  },

  async wait({ world, stack, startMs }, { hours }) {
    world.hour += hours;
    stack.advanceClock(startMs + world.hour * HOUR - stack.now());
  },

  async prune({ world, stack }) {
    model.prune(world);
    await stack.runSchedule();
  },

  async sweep({ world, stack }) {
    model.sweep(world);
    await stack.expireItems();
  },

  async finishUpload({ world, users }, { flag: cancels }) {
    if (!world.upload) return;
    const client = users[world.upload.user];
    const path = `/api/uploads/${world.upload.id}`;
    if (cancels) world.upload = undefined;
    await (cancels
      ? agree(client.delete(path), 204)
      : agree(client.post(`${path}/complete`), model.complete(world)));
  },
};

export const FILE_STEPS = {
  add({ world }, file, step) {
    const { user, client, text, endsAt, expiresAt } = withImplicitNever(step);
    const status = model.add(world, file, user, { text, endsAt });
    return agree(postForm(client, { bytes: text, fileId: file.id, expiresAt }), status);
  },

  /** One at a time, since prune would commit several in any order. */
  async openUpload({ world, stack }, file, step) {
    if (world.upload) return;
    const { user, client, text, endsAt, expiresAt } = withImplicitNever(step);
    const { json, bytes } = declare({ bytes: text, fileId: file.id, expiresAt });
    const status = model.open(world, file, user, { text, endsAt });
    const ticket = await agree(client.post('/api/files/upload', json), status);
    if (!ticket) return;
    world.upload.id = ticket.uploadId;
    await losingEvents(stack, () => body(put(ticket, bytes)));
  },

  async revert({ world }, file, { user, client, pick }) {
    const { number, path } = pickVersion(file, pick);
    if (path) await agree(client.post(`${path}/revert`), model.revert(world, file, user, number));
  },

  async deleteVersion({ world }, file, { user, client, pick }) {
    const { number, path } = pickVersion(file, pick);
    if (path) await agree(client.delete(path), model.deleteVersion(world, file, user, number));
  },

  deleteFile: ({ world }, file, { user, client }) =>
    agree(client.delete(file.path), model.deleteFile(world, file, user)),

  expireVersion: ({ world }, file, { user, client, endsAt, expiresAt }) =>
    agree(
      client.patch(`${file.path}/expiration`, { expiresAt }),
      model.manage(world, file, user, () => (model.latest(world, file).endsAt = endsAt)),
    ),

  expireFile: ({ world }, file, { user, client, endsAt, expiresAt }) =>
    agree(
      client.post(`${file.path}/expiry`, { expiresAt }),
      model.manage(world, file, user, () => (file.endsAt = endsAt)),
    ),

  setVisibility: ({ world }, file, { user, client, flag }) =>
    agree(
      client.patch(file.path, { visibility: flag ? 'PUBLIC' : 'PRIVATE' }),
      model.setVisibility(world, file, user, flag),
    ),

  publish: ({ world }, file, { user, client }) =>
    agree(
      client.patch(file.path, { publish: true }),
      model.manage(world, file, user, () => model.publish(world, file)),
    ),

  endLink: ({ world }, file, { user, client, endsAt, expiresAt }) =>
    agree(client.patch(file.path, { linkExpiresAt: expiresAt }), model.setLinkEnd(world, file, user, endsAt)),

  endFile: ({ world }, file, { user, client, endsAt, expiresAt }) =>
    agree(client.patch(file.path, { expiresAt }), model.setEnd(world, file, user, endsAt)),

  grant({ world, users }, file, { user, client, pick, flag }) {
    const invited = (file.owner + 1 + (pick % 2)) % users.length;
    const role = flag ? 'VIEWER' : 'EDITOR';
    return agree(
      client.post(`${file.path}/collaborators`, { username: users[invited].username, role }),
      model.grant(world, file, user, invited, role),
    );
  },

  async suggest({ world }, file, { user, client, text }) {
    const status = model.suggest(world, file, user, text);
    const made = await agree(client.post(`${file.path}/suggestions`, form({ bytes: text })), status);
    if (made) file.suggestions.at(-1).id = made.id;
  },

  async decide({ world }, file, { user, client, flag: declines }) {
    if (file.suggestions.length === 0) return;
    const path = `${file.path}/suggestions/${file.suggestions[0].id}`;
    if (declines) await agree(client.delete(path), model.decline(world, file, user));
    else await agree(client.post(`${path}/accept`), model.accept(world, file, user));
  },
};
