import { expect } from 'vitest';
import { order as inAbc } from '../../support/commands.ts';
import type { TestHostOptions } from '../../support/host.ts';
import { PATIENTLY, startVenue } from '../gateways/venue.ts';

export const order = (id: string, side: string, price: string, more = {}) =>
  inAbc(id, side, price, { symbol: 'XYZ', ...more });

/** A venue on Friday 2026-11-20 at 10:00, unless `time` says otherwise, with these controls turned on. */
export async function startControlled(controls: object = {}, options: TestHostOptions = {}) {
  const host = await startVenue(options);
  const desk = host.as('desk');
  await desk('controls.change', controls);
  const { venue, audit } = host.context;
  return {
    ...host,
    desk,
    venue,
    status: () => venue.engine.market().status,
    trail: () => audit.about('market').map(({ actor, action, detail }) => ({ actor, action, ...JSON.parse(detail) })),
    /** Sets the clock to an Eastern time in winter: `16:00` today, or `2026-11-23T07:00`. */
    at: (time: string) => host.setTime(`${time.includes('T') ? '' : `${venue.day.day}T`}${time}-05:00`),
    /** `accepted`, or the reason for a rejection. */
    async outcomeOf(command) {
      const [first] = await host.submit(command);
      return first.type === 'rejected' ? first.reason : first.type;
    },
  };
}

export const eventually = (read: () => unknown) => expect.poll(read, { ...PATIENTLY, timeout: 20_000 });
