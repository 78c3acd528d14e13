import { beforeEach, describe, expect, it } from 'vitest';
import { sha256 } from '../../fixtures/bytes.ts';
import { usage, useApi } from '../support/api.ts';
import { body, data, refusal } from '../support/http.ts';
import { openChunks, openUpload, putAndWait } from '../support/uploads.ts';

const api = useApi();
const RIGHT = sha256('sent');
const WRONG = sha256('meant');
let user;

beforeEach(async () => {
  user = await api.newUser();
});

async function expectNothingStored() {
  expect(await body(user.get('/api/files'))).toEqual([]);
  expect(await usage(user)).toEqual({ usedBytes: 0, reservedBytes: 0 });
}

describe("a sha256 on a chunked upload's complete", () => {
  it('passes the bytes that match it, and a repeat with another is refused', async () => {
    const upload = await openChunks(user, { bytes: 'sent' });
    const parts = await upload.putAll();
    expect(await data(upload.complete(parts, { sha256: RIGHT }))).toMatchObject({ sha256: RIGHT });
    await data(upload.complete(parts, { sha256: RIGHT }));
    expect(await refusal(upload.complete(parts, { sha256: WRONG }), 400, 'CHECKSUM_MISMATCH')).toContain(
      RIGHT,
    );
  });

  it('rejects the bytes that do not', async () => {
    const upload = await openChunks(user, { bytes: 'sent' });
    await refusal(upload.complete(await upload.putAll(), { sha256: WRONG }), 400, 'CHECKSUM_MISMATCH');
    await expectNothingStored();
  });

  it('cannot replace the declared one, and leaves the upload open', async () => {
    const upload = await openChunks(user, { bytes: 'sent', sha256: RIGHT });
    const parts = await upload.putAll();
    await refusal(upload.complete(parts, { sha256: WRONG }), 400, 'CHECKSUM_MISMATCH');
    expect(await data(upload.complete(parts))).toMatchObject({ sha256: RIGHT });
  });
});

describe("a sha256 on a presigned upload's complete", () => {
  const complete = (ticket, hash) => user.post(`/api/uploads/${ticket.uploadId}/complete`, { sha256: hash });

  it("binds S3's event, where it comes before the bytes", async () => {
    const ticket = await openUpload(user, { bytes: 'sent' });
    await refusal(complete(ticket, WRONG), 409, 'UPLOAD_INCOMPLETE');
    expect(await putAndWait(user, ticket)).toMatchObject({ error: { code: 'CHECKSUM_MISMATCH' } });
    await expectNothingStored();
  });

  it('is compared with the version, where the event came first', async () => {
    const ticket = await openUpload(user, { bytes: 'sent' });
    await putAndWait(user, ticket);
    await body(complete(ticket, RIGHT), 201);
    await refusal(complete(ticket, WRONG), 400, 'CHECKSUM_MISMATCH');
  });
});
