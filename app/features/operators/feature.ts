import { z } from 'zod';
import { RULEBOOK_NAMES } from '../../../engine/rulebooks.ts';
import { action, query, unguarded } from '../../runtime/methods.ts';
import { hashPassphrase } from '../../runtime/passphrase.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { type SignInRules, signInRulesSchema, signInRulesSetting } from '../../venue/sign-ins.ts';
import type { Transaction } from '../../venue/venue.ts';
import { controlChangesSchema, controlsOf } from '../controls/public.ts';
import { setRulebook } from '../system/public.ts';
import { Accounts } from './accounts.ts';
import { Authenticator } from './authenticator.ts';
import { changeCredentials, credentialsOf } from './credentials.ts';
import { DEMO_OPERATORS, DEMO_PASSPHRASE } from './demo.ts';
import { hasOtherAdministrator, roleRequestMethods } from './role-requests.ts';
import { passphrase, profile, username } from './schemas.ts';
import { signInMethods } from './sign-in-methods.ts';
import { ADMINISTRATOR } from './vocabulary.ts';

const LAPSE_CHECK_MS = 1_000;

const firstStart = profile.extend({
  passphrase,
  rulebook: z.enum(RULEBOOK_NAMES),
  controls: controlChangesSchema.default({}),
  rules: signInRulesSchema.optional(),
});

/** Sign-in, and the administration of accounts. */
export function operatorsFeature(context: HostContext) {
  const { db, venue, audit, operators, sessions, changes } = context;
  const accounts = new Accounts(context);
  const authenticator = new Authenticator(context, accounts);
  let lapseCheck: NodeJS.Timeout | undefined;

  sessions.onLapse(({ username, address }, how) => {
    for (const topic of ['system', 'operators', 'records']) changes.announce(topic);
    const what = how === 'locked' ? 'locked' : 'sign-in-expired';
    // A store that fails raises its own alarm, and the lapse holds without its record.
    venue.transact(() => accounts.record('system', what, username, { address })).catch(() => undefined);
  });

  function setRules(transaction: Transaction, rules: SignInRules, actor: string): void {
    signInRulesSetting(db).set(rules);
    audit.record({ actor, action: 'sign-in-rules.changed', subject: 'operators', detail: rules });
    transaction.afterCommit(() => {
      sessions.rules = rules;
    });
  }

  return {
    methods: {
      setUp: unguarded(firstStart, async (input, _, { address }) => {
        if (address) throw new Refusal('The first administrator is made at the host, at the address that it printed.');
        if (!input.roles.includes('administrator')) throw new Refusal('The first operator must be an administrator.');
        const hash = await accounts.hash(input.username, input.passphrase, input.rules);
        await venue.transact((transaction) => {
          if (!operators.isEmpty()) throw new Refusal('This folder already has an administrator. Sign in instead.');
          accounts.add(input, hash, input.username);
          setRulebook(context, transaction, input.rulebook, input.username);
          controlsOf(context).change(transaction, input.controls, input.username);
          if (input.rules) setRules(transaction, input.rules, input.username);
        });
        return authenticator.signIn(input.username, address);
      }),
      ...signInMethods(context, accounts, authenticator),
      ...roleRequestMethods(context, accounts),
      list: query(z.void(), () => operators.list()),
      /** The usernames of those who have set up one-time codes. */
      withCodes: query(z.void(), (_, me) =>
        (me.roles.includes('administrator') ? operators.list() : [me])
          .map((operator) => operator.username)
          .filter((name) => credentialsOf(db, name).codes),
      ),
      rules: query(z.void(), () => sessions.rules),
      setRules: action(ADMINISTRATOR, signInRulesSchema, (rules, me) => {
        if (context.mode === 'demo')
          throw new Refusal("The demo's accounts are open to all, so it takes no such rules.");
        return venue.transact((transaction) => setRules(transaction, rules, me.username));
      }),
      add: action(ADMINISTRATOR, profile.extend({ passphrase }), async (input, me) => {
        const hash = await accounts.hash(input.username, input.passphrase);
        await venue.transact(() => {
          accounts.add(input, hash, me.username);
          if (sessions.rules.changesGivenPassphrase) changeCredentials(db, input.username, { mustChange: true });
        });
      }),
      update: action(ADMINISTRATOR, profile.extend({ enabled: z.boolean() }), async (input, me) => {
        await venue.transact(() => {
          const changesOwnRoles = input.username === me.username && `${input.roles}` !== `${me.roles}`;
          if (changesOwnRoles && sessions.rules.approvesOwnRoles && hasOtherAdministrator(context, me)) {
            throw new Refusal('Another administrator must approve a change to your own roles.');
          }
          accounts.update(input, me.username);
        });
        if (!input.enabled) sessions.closeAll(input.username);
        changes.announce('system');
      }),
      resetPassphrase: action(
        ADMINISTRATOR,
        z.object({ username, passphrase, mustChange: z.boolean().default(false) }),
        (input, me) => {
          const mustChange = input.mustChange || sessions.rules.changesGivenPassphrase;
          return accounts.setPassphrase(input.username, input.passphrase, me.username, mustChange);
        },
      ),
      /** For a lost device, which may still be signed in. */
      removeCodes: action(ADMINISTRATOR, z.object({ username }), async (input, me) => {
        await venue.transact(() => {
          changeCredentials(db, accounts.existing(input.username).username, { codes: null });
          accounts.record(me.username, 'codes-removed', input.username);
        });
        sessions.closeAll(input.username);
      }),
    },
    async seedDemo(): Promise<void> {
      const hash = await hashPassphrase(DEMO_PASSPHRASE);
      await venue.transact(() => {
        for (const operator of DEMO_OPERATORS) accounts.add(operator, hash, 'system');
      });
    },
    start(): void {
      // Listing applies the rules, so a screen that asks nothing is still told of its lock.
      lapseCheck = setInterval(() => sessions.list(), LAPSE_CHECK_MS).unref();
    },
    stop: (): void => clearInterval(lapseCheck),
  } satisfies Feature;
}
