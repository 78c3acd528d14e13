import { BatchedForm } from '../../../lib/contract/uploads/requests.ts';
import { admitForms, asRefusal, type Form } from '../../../lib/services/uploads/start/form.ts';
import { readIntent, VERSIONED } from '../../../lib/services/uploads/start/intent.ts';
import { assertWithinUploadLimit } from '../../../lib/services/uploads/start/presigned.ts';
import { authenticated } from '../../middleware/auth.ts';
import { type Batched, readBatch } from '../../middleware/batchInput.ts';
import { success } from '../../middleware/responses.ts';
import { readFilePart } from '../../middleware/uploadInput.ts';
import { presentVerdict } from '../../present/uploads.ts';

export const handler = authenticated('uploadBatch', async (request) => {
  const readForm = async (batched: Batched): Promise<Form> => {
    const { fields, bytes } = readFilePart(request, BatchedForm, batched);
    assertWithinUploadLimit(bytes.length);
    const retry = { idempotencyKey: fields.idempotencyKey ?? batched.idempotencyKey };
    return { intent: await readIntent(request.principal, fields, VERSIONED), body: bytes, retry };
  };
  const forms = await Promise.all(readBatch(request).map((batched) => readForm(batched).catch(asRefusal)));
  return success((await admitForms(forms)).map(presentVerdict));
});
