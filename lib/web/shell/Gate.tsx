import type { VNode } from 'preact';
import { tokenInLink } from '../state/route.ts';
import { openSession, type Session, signIn } from '../state/session.ts';
import { Button } from '../ui/Button.tsx';
import { type Entered, Field, Form, Refusal } from '../ui/Form.tsx';
import { Layers } from '../ui/Icon.tsx';
import { PageTitle } from '../ui/layout.tsx';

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

function Unreachable({ reason }: { reason: string }): VNode {
  return (
    <div class="card card-body">
      <PageTitle>The server is not answering</PageTitle>
      <Refusal>{reason}</Refusal>
      <Button onClick={() => void openSession()}>Try again</Button>
    </div>
  );
}

/** All that shows until there is a session. */
export function Gate(session: Exclude<Session, { state: 'signed-in' }>): VNode {
  if (session.state === 'checking') {
    return (
      <main class="gate">
        <div class="brand waiting" role="progressbar" aria-label="Loading" />
      </main>
    );
  }
  return (
    <main class="gate">
      <p class="brand">Strata</p>
      {session.state === 'signed-out' ? <SignIn {...session} /> : <Unreachable {...session} />}
      <Layers />
    </main>
  );
}
