import { expect, it } from 'vitest';
import { eventually, usage, useApi } from '../support/api.ts';
import { body, refusal } from '../support/http.ts';
import { guestGets, share, upload } from '../support/uploads.ts';

const api = useApi();
const takeDown = (user, fileId) => user.delete(`/api/admin/files/${fileId}`);

it.each([{}, { visibility: 'PRIVATE' }, { password: 'pw' }])(
  "deletes anyone's file with %j, reads none of it, and logs who did",
  async (settings) => {
    const newObjects = await api.watchBucket();
    const owner = await api.newUser();
    const { id: fileId } = await share(owner, settings);
    await upload(owner, { fileId });

    expect(Object.keys(await body(takeDown(api.admin, fileId)))).toEqual(['message']);

    await refusal(owner.get(`/api/files/${fileId}`), 404);
    expect(await usage(owner)).toEqual({ usedBytes: 0, reservedBytes: 0 });
    await eventually(newObjects).toEqual([]);
    await eventually(() => api.stack.logs().find((line) => line.includes(fileId))).toContain(
      '"admin":"admin"',
    );
    await refusal(takeDown(api.admin, fileId), 404);
  },
);

it('is for admins alone', async () => {
  const owner = await api.newUser();
  const { id } = await share(owner, { bytes: 'kept' });

  await refusal(takeDown(owner, id), 403);
  await refusal(takeDown(api.anonymous, id), 401);
  await refusal(takeDown(api.admin, 'not-an-id'), 404);

  expect(await guestGets(api, id)).toBe('kept');
});
