import { z } from 'zod';
import { checkAccess, SignedOut } from '../../runtime/dispatch.ts';
import { action, type Caller, despite, type Methods, query, unguarded } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { HOLDS, holdsAny } from '../../runtime/roles.ts';
import { millisOf } from '../../runtime/time/instant.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { SignIn } from '../../venue/sign-ins.ts';
import type { Accounts } from './accounts.ts';
import type { Authenticator } from './authenticator.ts';
import { offerCodes, stepOfCode } from './codes.ts';
import { changeCredentials, credentialsOf } from './credentials.ts';
import { passphrase, typedCode, typedPassphrase, typedUsername, username } from './schemas.ts';
import { ADMINISTRATOR } from './vocabulary.ts';

const claim = z.object({ username: typedUsername, passphrase: typedPassphrase, code: typedCode.default('') });
const newCodes = z.object({ secret: z.string().regex(/^[A-Z2-7]{32}$/), code: typedCode, passphrase: typedPassphrase });

/** What operators do with their own sign-ins, and administrators with anyone's. */
export function signInMethods(context: HostContext, accounts: Accounts, authenticator: Authenticator) {
  const { db, venue, operators, sessions, changes, clock } = context;

  function signInOf({ session }: Caller): SignIn {
    const signIn = sessions.find(session);
    if (!signIn) throw new SignedOut();
    return signIn;
  }

  /** Records what has just become of a sign-in, and has its screens ask again. */
  function report(actor: string, what: string, { username, address }: SignIn): Promise<void> {
    changes.announce('system');
    return venue.transact(() => accounts.record(actor, what, username, { address }));
  }

  return {
    signIn: unguarded(claim, async (input, _, { address }) => {
      await authenticator.check(input, address);
      changes.announce('operators');
      return authenticator.signIn(input.username, address);
    }),
    demoAccounts: unguarded(z.void(), () => (context.mode === 'demo' ? operators.list() : [])),
    signInToDemo: unguarded(z.object({ username }), (input, _, { address }) => {
      if (context.mode !== 'demo') throw new Refusal('Only the demo market has ready accounts.');
      if (!operators.find(input.username)?.enabled) throw new Refusal(`The demo has no "${input.username}".`);
      return authenticator.signIn(input.username, address);
    }),
    signOut: despite(
      HOLDS,
      action('signed-in', z.object({ everywhere: z.boolean() }).default({ everywhere: true }), (input, me, caller) => {
        const signIn = signInOf(caller);
        if (input.everywhere) sessions.closeAll(me.username);
        else sessions.close(signIn.id);
        return report(me.username, 'signed-out', signIn);
      }),
    ),
    /** Says that someone is at the keyboard. */
    touch: query(z.void(), (_, _me, { session }) => sessions.touch(session)),
    lock: action('signed-in', z.void(), (_, _me, caller) => {
      signInOf(caller).isLocked = true;
      changes.announce('system');
    }),
    unlock: despite(
      ['locked'],
      action('signed-in', z.object({ passphrase: typedPassphrase }), async (input, { username }, caller) => {
        await authenticator.check({ ...input, username }, caller.address);
        const signIn = signInOf(caller);
        sessions.unlock(signIn);
        await report(username, 'unlocked', signIn);
      }),
    ),
    changePassphrase: despite(
      ['new-passphrase'],
      action(
        'signed-in',
        z.object({ current: typedPassphrase, passphrase }),
        async (input, { username }, { address, hold }) => {
          await authenticator.check({ username, passphrase: input.current }, address);
          if (hold && input.passphrase.normalize('NFKC') === input.current.normalize('NFKC')) {
            throw new Refusal('Choose a passphrase other than the one that you were given.');
          }
          await accounts.setPassphrase(username, input.passphrase, username, false);
          return sessions.open(username, { address, owes: authenticator.owedBy(username) });
        },
      ),
    ),
    /** Nothing is kept until `setCodes` shows that the operator's device has the secret. */
    offerCodes: despite(
      ['new-code'],
      query(z.void(), (_, me) => offerCodes(me.username)),
    ),
    setCodes: despite(
      ['new-code'],
      action('signed-in', newCodes, async ({ secret, code, passphrase }, { username }, caller) => {
        await authenticator.check({ username, passphrase }, caller.address);
        await venue.transact(() => {
          if (credentialsOf(db, username).codes) {
            throw new Refusal('You already have one-time codes. An administrator can remove them.');
          }
          changeCredentials(db, username, { codes: { secret, lastStep: stepOfCode(secret, code, millisOf(clock())) } });
          accounts.record(username, 'codes-set', username);
        });
        signInOf(caller).owes = undefined;
        changes.announce('system');
      }),
    ),
    /** An administrator sees everyone's, and others their own. */
    signIns: query(z.void(), (_, me, caller) => {
      const own = signInOf(caller);
      return sessions
        .list()
        .filter((signIn) => signIn.username === me.username || holdsAny(me, ADMINISTRATOR))
        .map((signIn) => ({ ...signIn, isThisOne: signIn === own }));
    }),
    endSignIn: action('signed-in', z.object({ id: z.int() }), ({ id }, me, caller) => {
      const signIn = sessions.list().find((each) => each.id === id);
      if (signIn?.username !== me.username) checkAccess({ access: ADMINISTRATOR }, caller);
      if (!signIn) throw new Refusal('That sign-in has already ended.');
      sessions.close(id);
      return report(me.username, 'sign-in-ended', signIn);
    }),
  } satisfies Methods;
}
