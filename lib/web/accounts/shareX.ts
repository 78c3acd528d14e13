import { pathOf } from '../../contract/routes.ts';
import { api } from '../api.ts';
import { saveBlob } from '../saveBlob.ts';

/** Makes a token for ShareX alone, so that it can be revoked alone, and saves a custom uploader that holds it. */
export async function saveShareXConfig(): Promise<void> {
  const { token } = await api.createToken('ShareX');
  const uploader = {
    Version: '14.0.0',
    Name: `Strata (${location.host})`,
    DestinationType: 'ImageUploader, TextUploader, FileUploader',
    RequestMethod: 'POST',
    RequestURL: api.url + pathOf('shareFile', {}),
    Headers: { Authorization: `Bearer ${token}` },
    Body: 'MultipartFormData',
    FileFormName: 'file',
    URL: '{json:data.url}',
    ErrorMessage: '{json:error}',
  };

  saveBlob(
    new Blob([JSON.stringify(uploader, null, 2)], { type: 'application/octet-stream' }),
    'strata.sxcu',
  );
}
