import fc from 'fast-check';
import { type Command, formatPrice, RULEBOOK_NAMES, RULEBOOKS, SELF_TRADES } from '../../engine/index.ts';

/** A few prices only, so that orders and quotes keep meeting. `fine` are the extra steps that RPI interest may use. */
const MARKETS = [
  { prices: [100_000, 100_100, 100_200, 100_300, 100_400, 100_500, 100_600], fine: [0, 10, 30, 50, 80], step: 100 },
  { prices: [100_000, 100_050, 100_100, 100_150, 100_200, 100_250, 100_300], fine: [0, 10, 20, 40], step: 50 },
  { prices: [9_950, 9_990, 9_998, 9_999, 10_000, 10_100, 10_200], fine: [0, 0, 10], step: 100 },
  { prices: [5_000, 5_001, 5_002, 5_003, 5_005, 5_010, 5_011], fine: [0], step: 1 },
];

/** Draws from a list of random numbers, which is what fast-check generates and shrinks. */
class Dice {
  private at = 0;
  private readonly rolls: readonly number[];

  constructor(rolls: readonly number[]) {
    this.rolls = rolls;
  }

  below = (n: number) => this.rolls[this.at++ % this.rolls.length] % n;
  one = <T>(choices: readonly T[]) => choices[this.below(choices.length)];
  chance = (percent: number) => this.below(100) >= 100 - percent;
}

function order(dice: Dice, market, rulebook, id: string) {
  const { one, chance, below } = dice;
  const side = one(['buy', 'sell']);
  const qty = one([100, 100, 100, 200, 300, 500, 40, 60, 150]);
  // Bids lean low and offers high, so that a book builds up.
  const lean = chance(50) ? Math.min(below(7), below(7)) : below(7);
  const limit = market.prices[side === 'buy' ? lean : 6 - lean];
  const price = formatPrice(limit);
  const steps = (most: number) => formatPrice(market.step * (1 + below(most)));
  const sometimes = (percent: number, fields: object) => (chance(percent) ? fields : {});
  const base = { type: 'order', id, member: 'USR1', symbol: 'ABC', side, qty, price };
  const slide = sometimes(45, { slide: one(['adjust', 'adjust', 'cancel']) });
  const minimum = { minQty: Math.min(qty, one([100, 200, 300])) };
  const restriction = one([{}, {}, {}, {}, { postOnly: true }, minimum]);
  const discretion = sometimes(20, { discretion: steps(4) });
  const unlimited = sometimes(50, { price: undefined });
  const bold = formatPrice(market.prices[side === 'sell' ? lean : 6 - lean]);

  const rpi = () => ({
    rpi: true,
    price: formatPrice(limit + one(market.fine)),
    ...sometimes(rulebook.stepUp ? 60 : 2, { stepUp: one(['0.001', '0.005', '0.01', '0.013', '0.02', '0.04']) }),
    ...one([
      {},
      {},
      { peg: 'primary', offset: market.step === 1 ? steps(3) : one(['0.001', '0.005', '0.01', '0.03']), ...unlimited },
      sometimes(30, { peg: one(['midpoint', 'midpoint-inside']) }),
    ]),
    ...sometimes(25, { ...slide, ...restriction }),
  });
  const retail = () => ({
    member: one(['RETL', 'RETL', 'RETL', 'RTL2']),
    retail: one([1, 2]),
    price: chance(10) ? undefined : bold,
    ...one([{}, {}, {}, minimum, { routable: true }, { peg: one(['midpoint', 'midpoint-inside']) }]),
    ...sometimes(5, { capacity: one(['riskless', 'principal']) }),
    ...sometimes(rulebook.retailMayRest ? 50 : 2, {
      retail: 2,
      price,
      tif: one(['day', 'day', 'day', 'fok']),
      retailPriority: chance(60),
    }),
  });
  const plain = () => ({ ...slide, ...restriction, ...discretion, ...sometimes(25, { maxFloor: one([30, 100]) }) });
  const hidden = () => ({ display: false, ...slide, ...restriction, ...discretion });
  const pegged = () => ({
    ...one([
      { peg: 'midpoint' },
      { peg: 'midpoint-inside' },
      { peg: 'primary', ...sometimes(50, { offset: one(['', '-']) + steps(3) }) },
    ]),
    ...hidden(),
    ...unlimited,
  });
  const taker = () => ({
    ...one([{ price: bold }, { price: bold }, { price: undefined }]),
    ...one([{ tif: 'ioc' }, { tif: 'fok' }, { tif: 'ioc', ...minimum }, { routable: true }, { routable: true }]),
  });
  const supplemental = () => ({ peg: 'supplemental', ...unlimited });
  const kinds = [plain, plain, plain, hidden, hidden, pegged, pegged, rpi, rpi, rpi, rpi, retail, retail, retail];
  return { ...base, ...one([...kinds, taker, taker, supplemental])() };
}

function command(dice: Dice, market, rulebook, at: number) {
  const { one, chance, below } = dice;
  const price = (index: number) => formatPrice(market.prices[index]);
  const recent = String(Math.max(at - 1 - below(12), 0));
  const roll = below(100);
  if (roll < 64) return order(dice, market, rulebook, chance(1) ? recent : String(at));
  if (roll < 80) {
    const wild = chance(25);
    const bid = chance(4) ? undefined : price(below(wild ? 7 : 3));
    return { type: 'quote', symbol: 'ABC', bid, ask: chance(4) ? undefined : price(6 - below(wild ? 7 : 3)) };
  }
  if (roll < 87) return { type: 'cancel', id: recent };
  if (roll < 96) {
    const qty = one([20, 50, 100, 200, 400]);
    return {
      type: 'replace',
      id: recent,
      ...one([{ qty }, { price: price(below(7)) }, { qty, price: price(below(7)) }]),
    };
  }
  if (roll < 99) {
    const change = one([{}, {}, { roundLot: one([40, 100, 200]) }, chance(30) ? { tick: one(['0.01', '0.005']) } : {}]);
    return { type: 'symbol', symbol: 'ABC', status: 'trading', ...change };
  }
  if (chance(15)) return { type: 'close' };
  return { type: 'rmo', member: 'RTL2', status: one(['approved', 'disqualified']), principal: true };
}

/** What the controls add to an order. */
function marks({ one, chance }: Dice, { side, retail }) {
  return {
    ...(!retail && { member: one(['USR1', 'USR1', 'RETL', 'USR2']) }),
    ...(side === 'sell' && chance(60) && { short: one(['short', 'short', 'short', 'exempt']) }),
    ...(chance(50) && {
      selfTrade: one([...SELF_TRADES, 'decrement']),
      selfTradeGroup: one([undefined, undefined, 'A', 'B']),
    }),
  };
}

/** What a member's port may add to a replace. */
function amendments({ one }: Dice) {
  return one([{}, {}, { toMarket: true }, { maxFloor: one([20, 100]) }, { short: one(['short', 'exempt', 'long']) }]);
}

function control({ one, chance, below }: Dice, market, at: number, seq: number) {
  const price = (index: number) => formatPrice(market.prices[index] + (chance(15) ? one(market.fine) : 0));
  const symbol = (settings: object) => ({ type: 'symbol', symbol: 'ABC', ...settings });
  const bands = () => symbol({ lowerBand: price(below(4)), upperBand: price(6 - below(4)) });
  const shortSaleTest = () => symbol({ shortSaleTest: chance(75) });
  const tradeBreak = () => ({ type: 'break', symbol: 'ABC', tradeId: `${Math.max(seq - below(6), 1)}-1` });
  const ids = () => [0, 1, 2].map(() => String(Math.max(at - below(12), 0)));
  const maxValue = formatPrice(200 * market.prices[3]);
  return one([
    ...[bands, bands, bands, shortSaleTest, shortSaleTest, shortSaleTest, tradeBreak, tradeBreak],
    () => symbol({ [one(['lowerBand', 'upperBand'])]: chance(50) ? '0' : price(below(7)) }),
    () => symbol({ lowerBand: '0', upperBand: '0' }),
    () => symbol({ stale: chance(70) }),
    () => symbol({ eligible: chance(75) }),
    () => ({ type: 'market', collar: one(['0', '0', '0.25', '0.125', '1']) }),
    () => ({ type: 'member', member: 'USR2', status: one(['blocked', 'active']) }),
    () => ({ type: 'member', member: one(['USR2', 'RTL2']), ...one([{ maxQty: one([0, 200]) }, { maxValue }]) }),
    () => ({
      type: 'cancel-all',
      ...one([{ member: 'USR2' }, { ids: ids() }, { member: 'USR1', symbol: 'ABC', ids: ids() }]),
    }),
  ])();
}

/** One of a session's steps: a command, at times inside a halt, and with controls at times followed by one of those. */
function step(dice: Dice, market, rulebook, at: number, seq: number, hasControls: boolean) {
  const plain = command(dice, market, rulebook, at);
  const isHalted = dice.chance(plain.type === 'quote' ? 12 : 1);
  const halt = hasControls && dice.chance(50) ? [dice.one(['halted', 'closed']), 'open'] : undefined;
  const [stop, resume] =
    halt?.map((status) => ({ type: 'market', status })) ??
    ['halted', 'trading'].map((status) => ({ type: 'symbol', symbol: 'ABC', status }));
  const extras = hasControls ? { order: marks, replace: amendments }[plain.type] : undefined;
  const next = [{ ...plain, ...extras?.(dice, plain) }];
  if (hasControls && dice.chance(isHalted ? 50 : 18)) next.push(control(dice, market, at, seq));
  return isHalted ? [stop, ...next, resume] : next;
}

function session(name, market, rolls: number[][], hasControls: boolean) {
  const rulebook = RULEBOOKS[name];
  const commands: object[] = [
    { type: 'rmo', member: 'RETL', status: 'approved' },
    { type: 'rmo', member: 'RTL2', status: 'approved', principal: true },
    { type: 'symbol', symbol: 'ABC', tick: market.step === 50 ? '0.005' : '0.01' },
    { type: 'quote', symbol: 'ABC', bid: formatPrice(market.prices[0]), ask: formatPrice(market.prices[5]) },
  ];
  for (const [at, numbers] of rolls.entries()) {
    commands.push(...step(new Dice(numbers), market, rulebook, at, commands.length + 1, hasControls));
  }
  return { rulebook, commands: commands as Command[] };
}

const rolls = fc.noShrink(fc.noBias(fc.array(fc.nat(999_999), { minLength: 47, maxLength: 47 })));

const parts = fc.tuple(
  fc.noBias(fc.constantFrom('byx-2025', 'byx-2025', 'edgx-2026', ...RULEBOOK_NAMES)),
  fc.noBias(fc.constantFrom(MARKETS[0], ...MARKETS)),
  fc.noBias(fc.array(rolls, { maxLength: 140, size: 'max' })),
);

/** Sessions on one symbol that mix every order type. A failing one shrinks by losing commands. */
export const sessions = parts.map(([name, market, numbers]) => session(name, market, numbers, false));

/** The same with the desk's controls at work. */
export const controlledSessions = parts.map(([name, market, numbers]) => session(name, market, numbers, true));

/** `SOAK=20000 SEED=7 vitest run test/engine/properties` runs for longer, on other sessions. */
export const runs = (usual: number) => ({
  seed: Number(process.env.SEED ?? 2012),
  numRuns: Number(process.env.SOAK ?? usual),
});
