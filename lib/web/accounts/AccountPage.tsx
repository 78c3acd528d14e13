import type { VNode } from 'preact';
import type { TokenInfo, User } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { pathOf } from '../../contract/routes.ts';
import { formatSize } from '../../wording/figures.ts';
import { saveBlob } from '../common/saveBlob.ts';
import { api } from '../state/api.ts';
import { act } from '../state/feedback.ts';
import { useQuery } from '../state/queries.ts';
import { useMe } from '../state/session.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { CopyField } from '../ui/Copy.tsx';
import { askForName, closeDialog, Dialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Age, Named } from '../ui/labels.tsx';
import { Card, Facts, PageTitle } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { LoadedList } from '../ui/States.tsx';

const NEARLY_FULL = 0.9;

export function Usage({ user: { usedBytes, reservedBytes, plan } }: { user: User }): VNode {
  if (plan.quota === null) return <small>{formatSize(usedBytes)} used</small>;
  const share = plan.quota === 0 ? 1 : (usedBytes + reservedBytes) / plan.quota;
  return (
    <div class="usage">
      <small>
        {formatSize(usedBytes)} of {formatSize(plan.quota)} used
      </small>
      <progress aria-label="Quota used" value={share} data-full={share >= NEARLY_FULL} />
    </div>
  );
}

export function TokenDialog({ title, token }: { title: string; token: string }): VNode {
  return (
    <Dialog title={title}>
      <p class="muted">
        Copy it now: it is shown only once. Whoever has the token or the link has the account.
      </p>
      <div class="field">
        <strong>Token</strong>
        <CopyField label="Token" text={token} />
      </div>
      <div class="field">
        <strong>Sign-in link</strong>
        <CopyField label="Sign-in link" text={`${location.origin}/#token=${encodeURIComponent(token)}`} />
      </div>
      <div class="form-actions">
        <Button tone="primary" onClick={closeDialog}>
          Done
        </Button>
      </div>
    </Dialog>
  );
}

function askForToken(): void {
  async function create(name: string): Promise<void> {
    const { token } = await api.createToken(name);
    openDialog(<TokenDialog title="Your new token" token={token} />);
  }
  const hint = 'Where you will use it, such as “laptop” or “backup script”.';
  askForName('New token', 'Create', create, { maxLength: LIMITS.tokenNameLength, hint });
}

function askToRevoke({ id, name }: TokenInfo, isLast: boolean): void {
  openDialog(
    <FormDialog title="Revoke this token?" action="Revoke" destructive onSubmit={() => api.revokeToken(id)}>
      <p>
        <Named>{name}</Named> stops working at once, and every browser that signed in with it is signed out.
      </p>
      {isLast && <strong>It is your only token. Create another first, or you cannot sign in again.</strong>}
    </FormDialog>,
  );
}

function TokenRow({ token, isLast }: { token: TokenInfo; isLast: boolean }): VNode {
  const title = <bdi class="row-title">{token.name}</bdi>;
  return (
    <Row picture="key" title={title} facts={[<Age label="Created" since={token.createdAt} />]}>
      <IconButton icon="trash" label={`Revoke ${token.name}`} onClick={() => askToRevoke(token, isLast)} />
    </Row>
  );
}

function Tokens(): VNode {
  const loading = useQuery(['tokens'], () => api.listTokens());
  const add = (
    <Button icon="plus" onClick={askForToken}>
      New token
    </Button>
  );
  return (
    <Card title="Tokens" action={add}>
      <LoadedList from={loading} what="your tokens">
        {(token) => <TokenRow key={token.id} token={token} isLast={loading.value?.length === 1} />}
      </LoadedList>
    </Card>
  );
}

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
