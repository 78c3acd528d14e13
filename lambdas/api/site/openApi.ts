import { openApiDocument } from '../../../lib/contract/openapi.ts';
import { endpoint } from '../../middleware/endpoint.ts';
import { json } from '../../middleware/responses.ts';

let document: ReturnType<typeof openApiDocument> | undefined;

export const handler = endpoint('openApi', () => json(200, (document ??= openApiDocument())));
