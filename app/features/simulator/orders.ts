import type { OrderCommand, Side } from '../../../engine/commands.ts';
import type { Interest } from '../../../engine/events.ts';
import { CENT, DOLLAR, displayPrice, MIL, type Price } from '../../../engine/price.ts';
import type { Rulebook } from '../../../engine/rulebooks.ts';
import { inside, rpiTickAt, type TwoSided, tickAt } from './prices.ts';
import type { Random } from './random.ts';
import { retailSize } from './retail-sizes.ts';

/** An order without its id, member, symbol and side. */
export type OrderInstructions = Omit<OrderCommand, 'type' | 'id' | 'member' | 'symbol' | 'side'>;

/** What a simulated trader looks at. */
export interface Scene {
  readonly random: Random;
  readonly rulebook: Rulebook;
  readonly nbbo: TwoSided;
  readonly side: Side;
}

const ACCOUNTS_PER_RMO = 90_000;

/** The nearest thing to `wanted` that the rulebook has, and that can trade at this price. */
export function restingOrder(scene: Scene, wanted: Interest): OrderInstructions {
  const { rulebook, nbbo } = scene;
  if (wanted === 'displayed') return displayed(scene);
  if (wanted === 'hidden' || (nbbo.bid < DOLLAR && rulebook.subDollarRpi !== 'trades')) return hidden(scene);
  return wanted === 'enhanced-rpi' && rulebook.stepUp ? enhancedRpi(scene) : rpi(scene);
}

export function retailOrder(scene: Scene): OrderInstructions {
  const { random, rulebook } = scene;
  const instructions: OrderInstructions = {
    qty: retailSize(random),
    retail: random.chance(0.7) ? 1 : 2,
    account: `A${10_000 + random.between(0, ACCOUNTS_PER_RMO - 1)}`,
    ...(rulebook.retailCapacities.includes('riskless') && random.chance(0.15) && { capacity: 'riskless' }),
  };
  if (rulebook.retailMayRest && instructions.qty <= 1_000 && random.chance(0.15)) {
    return { ...instructions, retail: 2, tif: 'day', price: limit(scene, 0), retailPriority: rulebook.retailPriority };
  }
  if (random.chance(0.2)) return instructions;
  if (rulebook.retailPegs.includes('midpoint') && random.chance(0.05)) return { ...instructions, peg: 'midpoint' };
  return { ...instructions, price: limit(scene, spreadOf(scene)) };
}

/** A professional's order that crosses the spread. */
export function takingOrder(scene: Scene): OrderInstructions {
  return { qty: lots(scene, 6), price: limit(scene, spreadOf(scene)), tif: 'ioc' };
}

/** Sized so that the Program is 1% to 2% of the venue's volume, as in SR-CboeBYX-2018-014, in few commands. */
export function blockOrder(scene: Scene): OrderInstructions {
  return { qty: 20_000 + lots(scene, 600), peg: 'midpoint' };
}

function displayed(scene: Scene): OrderInstructions {
  const { random } = scene;
  const price = limit(scene, -random.pick([0, 0, 0, 1, 1, 2, 3]) * tickOf(scene));
  return random.weighted<OrderInstructions>([
    [{ qty: lots(scene, 12), price }, 7],
    [{ qty: 1_000 + lots(scene, 30), price, maxFloor: lots(scene, 3) }, 2],
    [{ qty: lots(scene, 8), price, discretion: displayPrice(tickAt(scene.nbbo.ask)) }, 1],
  ]);
}

function hidden(scene: Scene): OrderInstructions {
  const { random } = scene;
  const qty = lots(scene, 10);
  return random.weighted<OrderInstructions>([
    [{ qty, price: limit(scene, withinHalfSpread(scene, tickOf(scene))), display: false }, 6],
    [{ qty, peg: 'midpoint' }, 2],
    [{ qty, peg: 'primary' }, 2],
  ]);
}

function rpi(scene: Scene): OrderInstructions {
  const { random, nbbo, side } = scene;
  const qty = lots(scene, 15);
  const amount = random.between(1, 9) * rpiTickAt(nbbo.bid);
  if (random.chance(0.6)) return { qty, rpi: true, price: displayPrice(inside(nbbo, side, amount, rpiTickAt)) };
  // The offset's increment goes by the limit, so both keep to the coarser of the two.
  const cap = inside(nbbo, side, 2 * spreadOf(scene));
  const offset = Math.ceil(amount / rpiTickAt(cap)) * rpiTickAt(cap);
  return { qty, rpi: true, peg: 'primary', offset: displayPrice(offset), price: displayPrice(cap) };
}

function enhancedRpi(scene: Scene): OrderInstructions {
  const stepUp = scene.nbbo.bid < DOLLAR ? MIL : Math.ceil(spreadOf(scene) / (2 * CENT)) * CENT;
  return { ...rpi(scene), stepUp: displayPrice(stepUp) };
}

function limit({ nbbo, side }: Scene, amount: Price): string {
  return displayPrice(inside(nbbo, side, amount));
}

/** Short of the midpoint, so that resting buys and sells do not meet. */
function withinHalfSpread(scene: Scene, increment: Price): Price {
  return scene.random.between(0, Math.floor((spreadOf(scene) - 1) / (2 * increment))) * increment;
}

const spreadOf = ({ nbbo }: Scene): Price => nbbo.ask - nbbo.bid;
const tickOf = ({ nbbo }: Scene): Price => tickAt(nbbo.bid);
const lots = ({ random }: Scene, most: number): number => 100 * random.between(1, most);
