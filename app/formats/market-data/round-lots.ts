import { DOLLAR, type Price } from '../../../engine/price.ts';
import { easternTime, type Nanos } from '../../runtime/time/instant.ts';

const USUAL_LOT = 100;
/** From this day a dear stock has a smaller round lot, and the consolidated feeds give sizes in shares, not lots. */
const TIERS_FROM: Nanos = easternTime('2025-11-03');

/** The shares that one of a consolidated quote's size stands for. */
export function sizeUnitAt(time: Nanos): number {
  return time < TIERS_FROM ? USUAL_LOT : 1;
}

/** Rule 600(b) sets it twice a year by a month's average close. The price now has to stand in for that. */
export function roundLotAt(price: Price, time: Nanos | undefined): number {
  if (time === undefined || time < TIERS_FROM || price <= 250 * DOLLAR) return USUAL_LOT;
  return price <= 1_000 * DOLLAR ? 40 : price <= 10_000 * DOLLAR ? 10 : 1;
}
