import { z } from 'zod';
import type { OrderCommand } from '../../../engine/commands.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Statement } from '../../store/database.ts';
import type { HostContext } from '../../venue/feature.ts';
import type { Transaction } from '../../venue/venue.ts';
import { ALL_OFF, CachedSetting, type HostSettings, hostSettingsSchema } from './common/settings.ts';
import { MarketHours } from './hours/market-hours.ts';
import { Staleness } from './staleness.ts';
import { SymbolLists } from './symbols/symbol-lists.ts';

const COLLAR = 'The collar is a percentage up to 100, or 0 for none.';

/** What is left out stays as it is. */
export const controlChangesSchema = hostSettingsSchema
  .extend({ listedOnly: z.boolean(), collar: z.number(COLLAR).min(0, COLLAR).max(100, COLLAR) })
  .partial()
  .strict();

export type ControlSettings = Required<z.infer<typeof controlChangesSchema>>;

/** What the host adds to the engine's controls. */
export class Controls {
  readonly hours: MarketHours;
  readonly staleness: Staleness;
  readonly symbolLists: SymbolLists;
  readonly #context: HostContext;
  readonly #settings: CachedSetting<HostSettings>;
  readonly #member: Statement<[string]>;

  constructor(context: HostContext) {
    this.#context = context;
    this.#settings = new CachedSetting(context, 'controls', hostSettingsSchema, ALL_OFF);
    this.#member = context.db.prepare('SELECT 1 FROM members WHERE mpid = ?');
    this.hours = new MarketHours(context, this.#settings);
    this.staleness = new Staleness(context, this.#settings);
    this.symbolLists = new SymbolLists(context);
  }

  get settings(): ControlSettings {
    const { collar, listedOnly } = this.#context.venue.engine.market();
    return { ...this.#settings.get(), collar: Number(collar), listedOnly };
  }

  change(transaction: Transaction, wanted: Partial<ControlSettings>, actor: string): void {
    const was = this.settings;
    const changed = (Object.keys(wanted) as (keyof ControlSettings)[]).filter(
      (key) => wanted[key] !== undefined && wanted[key] !== was[key],
    );
    if (changed.length === 0) return;
    const only = (values: Partial<ControlSettings>): object =>
      Object.fromEntries(changed.map((key) => [key, values[key]]));
    const { collar, listedOnly, ...own } = { ...was, ...only(wanted) };
    if (collar !== was.collar || listedOnly !== was.listedOnly) {
      const [first] = transaction.submit(
        { type: 'market', collar: String(collar), listedOnly },
        `operator:${actor}`,
      ).events;
      if (first?.type === 'rejected') throw new Refusal(first.text);
    }
    const detail = { from: only(was), to: only(wanted) };
    this.#context.audit.record({ actor, action: 'controls.changed', subject: 'market', detail });
    this.#settings.set(own);
    this.staleness.reconsider();
    this.hours.reconsider();
    this.hours.catchUp(transaction);
  }

  /** Why an order from a port or the ticket must not reach the engine, if it must not. Ask just before submitting. */
  refusalOf(transaction: Transaction, { member, price, peg }: OrderCommand): string | undefined {
    if (this.#settings.get().membership && !this.#member.get(member)) {
      return `${member} is not a member on file. The exchange adds members under Members.`;
    }
    this.hours.catchUp(transaction);
    if (price === undefined && peg === undefined && this.hours.isExtendedHours) {
      return 'Market orders are taken only in regular hours. Give the order a limit.';
    }
    return undefined;
  }
}

const ofHost = new WeakMap<HostContext['venue'], Controls>();

/** The one `Controls` of a host, which the features that enter orders and quotes share. */
export function controlsOf(context: HostContext): Controls {
  const controls = ofHost.get(context.venue) ?? new Controls(context);
  ofHost.set(context.venue, controls);
  return controls;
}
