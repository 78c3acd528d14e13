import type { VNode } from 'preact';
import type { Me } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { pathOf } from '../../contract/routes.ts';
import { formatSize } from '../../wording/figures.ts';
import { api } from '../api.ts';
import { act } from '../tasks.ts';
import { Button } from '../ui/Button.tsx';
import { Card } from '../ui/Card.tsx';
import { CopyField } from '../ui/Copy.tsx';
import { Facts } from '../ui/Facts.tsx';
import { PageTitle } from '../ui/PageTitle.tsx';
import { saveShareXConfig } from './shareX.ts';
import { Tokens } from './Tokens.tsx';
import { Usage } from './Usage.tsx';

function Storage({ me }: { me: Me }): VNode {
  const { quota, maxFileSize } = me.plan;
  return (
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
  );
}

export function AccountPage({ me }: { me: Me }): VNode {
  return (
    <>
      <PageTitle>Account</PageTitle>
      <div class="columns">
        <div>
          <Storage me={me} />
          <Tokens />
        </div>
        <div>
          <Card title="ShareX">
            <div class="card-body">
              <p class="muted">
                Open the config, and ShareX uploads captures of up to {formatSize(LIMITS.inlineBytes)} here as
                public links. It holds a new token, so keep it to yourself.
              </p>
              <Button icon="download" onClick={() => act(saveShareXConfig)}>
                Download ShareX config
              </Button>
            </div>
          </Card>
          <Card title="Command line">
            <div class="card-body">
              <p class="muted">
                Sign in with this command and a token, then run <code>strata upload</code>. Scripts can also
                use the <a href={pathOf('openApi', {})}>HTTP API</a>.
              </p>
              <CopyField label="Login command" text={`strata login ${api.url}`} />
            </div>
          </Card>
        </div>
      </div>
    </>
  );
}
