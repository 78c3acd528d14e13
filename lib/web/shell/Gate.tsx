import type { VNode } from 'preact';
import { tokenInLink } from '../state/route.ts';
import { openSession, signIn } from '../state/session.ts';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { type Entered, Form, Refusal } from '../ui/Form.tsx';
import { Layers, Logo } from '../ui/Icon.tsx';
import { PageTitle } from '../ui/PageTitle.tsx';

function SignIn({ reason }: { reason?: string }): VNode {
  const submit = (entered: Entered): Promise<void> =>
    signIn(tokenInLink(entered('token')) ?? entered('token'));
  return (
    <div class="card card-body">
      <PageTitle>Sign in</PageTitle>
      <Form onSubmit={submit} action="Sign in" tone="primary" refusal={reason}>
        <Field label="Token" name="token" type="password" autocomplete="current-password" required />
      </Form>
      <small>
        Ask your admin for a token. If the server is yours, look at what it printed when you started or
        deployed it.
      </small>
    </div>
  );
}

function Unreachable({ reason = '' }: { reason?: string }): VNode {
  return (
    <div class="card card-body">
      <PageTitle>The server is not answering</PageTitle>
      <Refusal>{reason}</Refusal>
      <Button onClick={() => void openSession()}>Try again</Button>
    </div>
  );
}

/** All that shows until there is a session. */
export function Gate(props: { state: 'checking' | 'unreachable' | 'signed-out'; reason?: string }): VNode {
  if (props.state === 'checking') {
    return (
      <main class="gate">
        <div class="brand waiting" role="progressbar" aria-label="Loading">
          <Logo />
        </div>
      </main>
    );
  }
  return (
    <main class="gate">
      <p class="brand">
        <Logo />
        Strata
      </p>
      {props.state === 'signed-out' ? (
        <SignIn reason={props.reason} />
      ) : (
        <Unreachable reason={props.reason} />
      )}
      <Layers />
    </main>
  );
}
