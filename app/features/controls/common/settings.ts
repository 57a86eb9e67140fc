import { z } from 'zod';
import { Setting } from '../../../store/settings.ts';
import type { HostContext } from '../../../venue/feature.ts';

const timeOfDay = z.string().regex(/^([01]\d|2[0-3]):[0-5]\d$/, 'Write a time as 07:00, on the 24-hour clock.');
const AGE = 'The age of a quote is a whole number of seconds up to 86,400, or 0 for no limit.';

/** The controls that the host applies. The engine holds the other two, `collar` and `listedOnly`. */
export const hostSettingsSchema = z.object({
  hours: z.boolean(),
  /** Eastern. `null` is the venue's usual time. */
  opensAt: timeOfDay.refine((time) => time <= '09:30', 'The market opens by 09:30.').nullable(),
  closesAt: timeOfDay.refine((time) => time >= '16:00', 'The market closes no earlier than 16:00.').nullable(),
  staleness: z.boolean(),
  /** 0 is no limit. */
  maxQuoteAgeSeconds: z.int(AGE).min(0, AGE).max(86_400, AGE),
  membership: z.boolean(),
});

export type HostSettings = z.infer<typeof hostSettingsSchema>;

export const ALL_OFF: HostSettings = {
  hours: false,
  opensAt: null,
  closesAt: null,
  staleness: false,
  maxQuoteAgeSeconds: 0,
  membership: false,
};

/** A setting that is read for every command, and so is kept in memory too. */
export class CachedSetting<Value> {
  readonly #stored: Setting<Value>;
  #value: { readonly is: Value } | undefined;

  constructor({ db, venue }: HostContext, name: string, schema: z.ZodType<Value>, fallback: Value) {
    this.#stored = new Setting(db, name, schema, fallback);
    venue.onRollback(() => {
      this.#value = undefined;
    });
  }

  get(): Value {
    this.#value ??= { is: this.#stored.get() };
    return this.#value.is;
  }

  /** Call it after every check that could refuse the transaction. */
  set(value: Value): void {
    this.#stored.set(value);
    this.#value = { is: value };
  }
}
