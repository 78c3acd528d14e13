import type { VNode } from 'preact';
import type { TokenInfo } from '../../client/index.ts';
import { LIMITS } from '../../contract/limits.ts';
import { api } from '../state/api.ts';
import { useQuery } from '../state/queries.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { CopyField } from '../ui/Copy.tsx';
import { askForName, closeDialog, Dialog, FormDialog, openDialog } from '../ui/Dialog.tsx';
import { Age, Named } from '../ui/labels.tsx';
import { Card } from '../ui/layout.tsx';
import { Row } from '../ui/Row.tsx';
import { LoadedList } from '../ui/States.tsx';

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

export function Tokens(): VNode {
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
