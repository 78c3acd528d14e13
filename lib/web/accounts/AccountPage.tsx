import type { VNode } from 'preact';
import { LIMITS } from '../../contract/limits.ts';
import { pathOf } from '../../contract/routes.ts';
import { formatSize } from '../../wording/figures.ts';
import { saveBlob } from '../common/saveBlob.ts';
import { api } from '../state/api.ts';
import { act } from '../state/feedback.ts';
import { useMe } from '../state/session.ts';
import { Button } from '../ui/Button.tsx';
import { CopyField } from '../ui/Copy.tsx';
import { Card, Facts, PageTitle } from '../ui/layout.tsx';
import { Tokens } from './Tokens.tsx';
import { Usage } from './Usage.tsx';

/** Makes a token for ShareX alone, so that it can be revoked alone, and saves a custom uploader that holds it. */
async function saveShareXConfig(): Promise<void> {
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

  const config = new Blob([JSON.stringify(uploader, null, 2)], { type: 'application/octet-stream' });
  saveBlob(config, 'strata.sxcu');
}

export function AccountPage(): VNode {
  const me = useMe();
  const { quota, maxFileSize } = me.plan;
  return (
    <>
      <PageTitle>Account</PageTitle>
      <div class="columns">
        <div>
          <Card title="Storage" action={<Usage user={me} />}>
            <Facts
              entries={{
                Quota: quota === null ? 'None' : formatSize(quota),
                Reserved: me.reservedBytes > 0 && `${formatSize(me.reservedBytes)} for unfinished uploads`,
                'Largest file': formatSize(maxFileSize),
                Account: me.admin ? `${me.username} (admin)` : me.username,
              }}
            />
          </Card>
          <Tokens />
        </div>
        <div>
          <Card title="ShareX" padded>
            <p class="muted">
              Open the config, and ShareX uploads captures of up to {formatSize(LIMITS.inlineBytes)} here as
              public links. It holds a new token, so keep it to yourself.
            </p>
            <Button icon="download" onClick={() => act(saveShareXConfig)}>
              Download ShareX config
            </Button>
          </Card>
          <Card title="Command line" padded>
            <p class="muted">
              Sign in with this command and a token, then run <code>strata upload</code>. Scripts can also use
              the <a href={pathOf('openApi', {})}>HTTP API</a>.
            </p>
            <CopyField label="Login command" text={`strata login ${api.url}`} />
          </Card>
        </div>
      </div>
    </>
  );
}
