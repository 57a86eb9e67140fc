import { z } from 'zod';
import { RULEBOOK_NAMES } from '../../../engine/rulebooks.ts';
import { action, query, unguarded } from '../../runtime/methods.ts';
import { hashPassphrase } from '../../runtime/passphrase.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { MIN_PASSPHRASE_LENGTH, ROLES } from '../../runtime/roles.ts';
import { requiredLine } from '../../runtime/typed-text.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { controlChangesSchema, controlsOf } from '../controls/public.ts';
import { setRulebook } from '../system/public.ts';
import { Accounts } from './accounts.ts';
import { DEMO_OPERATORS, DEMO_PASSPHRASE } from './demo.ts';

const typedUsername = z.string().trim().toLowerCase().max(100);
const typedPassphrase = z.string().max(1_000);

const username = typedUsername
  .regex(/^[a-z0-9][a-z0-9._@-]*$/, 'A username has letters, digits, dots, hyphens and @, with no spaces.')
  .refine((name) => name !== 'system', 'The username "system" is kept for the console itself.');
const passphrase = typedPassphrase.min(
  MIN_PASSPHRASE_LENGTH,
  `A passphrase needs at least ${MIN_PASSPHRASE_LENGTH} characters.`,
);
const roles = z
  .array(z.enum(ROLES))
  .min(1, 'Give the operator at least one role.')
  .transform((chosen) => ROLES.filter((role) => chosen.includes(role)))
  .refine((chosen) => chosen.length === 1 || !chosen.includes('read-only'), 'Read-only goes with no other role.');
const profile = z.object({ username, name: requiredLine("the operator's name"), roles });
const firstStart = profile.extend({
  passphrase,
  rulebook: z.enum(RULEBOOK_NAMES),
  controls: controlChangesSchema.default({}),
});

/** Sign-in, and the administration of accounts. */
export function operatorsFeature(context: HostContext) {
  const { venue, operators, sessions, changes } = context;
  const accounts = new Accounts(context);

  return {
    methods: {
      setUp: unguarded(firstStart, async (input) => {
        if (!input.roles.includes('administrator')) throw new Refusal('The first operator must be an administrator.');
        const hash = await hashPassphrase(input.passphrase);
        await venue.transact((transaction) => {
          if (!operators.isEmpty()) throw new Refusal('This folder already has an administrator. Sign in instead.');
          accounts.add(input, hash, input.username);
          setRulebook(context, transaction, input.rulebook, input.username);
          controlsOf(context).change(transaction, input.controls, input.username);
        });
        return accounts.openSession(input.username);
      }),
      signIn: unguarded(z.object({ username: typedUsername, passphrase: typedPassphrase }), async (input) => {
        await accounts.checkPassphrase(input.username, input.passphrase);
        return accounts.openSession(input.username);
      }),
      demoAccounts: unguarded(z.void(), () => (context.mode === 'demo' ? operators.list() : [])),
      signInToDemo: unguarded(z.object({ username }), (input) => {
        if (context.mode !== 'demo') throw new Refusal('Only the demo market has ready accounts.');
        if (!operators.find(input.username)?.enabled) throw new Refusal(`The demo has no "${input.username}".`);
        return accounts.openSession(input.username);
      }),
      signOut: action('signed-in', z.void(), async (_, { username }) => {
        sessions.closeAll(username);
        changes.announce('system');
        await venue.transact(() => accounts.record(username, 'signed-out', username));
      }),
      changePassphrase: action('signed-in', z.object({ current: typedPassphrase, passphrase }), async (input, me) => {
        await accounts.checkPassphrase(me.username, input.current);
        await accounts.setPassphrase(me.username, input.passphrase, me.username);
        return sessions.open(me.username);
      }),
      list: query(z.void(), () => operators.list()),
      add: action(['administrator'], profile.extend({ passphrase }), async (input, caller) => {
        const hash = await hashPassphrase(input.passphrase);
        await venue.transact(() => accounts.add(input, hash, caller.username));
      }),
      update: action(['administrator'], profile.extend({ enabled: z.boolean() }), async (input, caller) => {
        await venue.transact(() => accounts.update(input, caller.username));
        if (!input.enabled) sessions.closeAll(input.username);
        changes.announce('system');
      }),
      resetPassphrase: action(['administrator'], z.object({ username, passphrase }), (input, caller) =>
        accounts.setPassphrase(input.username, input.passphrase, caller.username),
      ),
    },
    async seedDemo(): Promise<void> {
      const hash = await hashPassphrase(DEMO_PASSPHRASE);
      await venue.transact(() => {
        for (const operator of DEMO_OPERATORS) accounts.add(operator, hash, 'system');
      });
    },
  } satisfies Feature;
}
