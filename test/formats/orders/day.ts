// One simulated day at a venue that keeps the rules: its commands, its trades, and what its members sent and were told.
import { formatTime, parseTime } from '../../../app/runtime/time/instant.ts';
import { displayPrice, Engine, RULEBOOKS } from '../../../engine/index.ts';

export const MS = 1_000_000n;
const MAKERS = ['ACME', 'BOLT', 'CRUX'];
const SYMBOLS = [{ Symbol: 'ABC' }, { Symbol: 'BRK', SymbolSfx: 'B' }];

/** Numbers from 0 up to `n`, the same for the same seed. */
export function dice(seed: number) {
  let state = seed * 2_654_435_761 + 1;
  const below = (n: number) => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  };
  const one = (choices) => choices[below(choices.length)];
  const shuffled = (items) =>
    items
      .map((item) => [below(1e9), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  return { below, one, shuffled };
}

/**
 * `messages` are in the venue's order. Each has a `kind`, `member`, `time` and Cboe's field names; `isRequest` marks
 * the members' own. Many requests share a millisecond, and each member's clock is off by its own amount.
 */
export function simulateDay(seed: number, { length = 150, day = '2026-03-20' } = {}) {
  const { below, one } = dice(seed);
  const engine = new Engine(RULEBOOKS['byx-2025']);
  const skew = Object.fromEntries([...MAKERS, 'RETL'].map((member) => [member, BigInt(below(80) - 40) * MS]));
  const [quotes, trades, messages] = [[], [], []];
  const orders = new Map();
  const sent = new Map();
  let [time, ids] = [parseTime(`${day}T10:00:00-04:00`), 1_000];
  const nextClOrdId = (member: string) => String(sent.set(member, (sent.get(member) ?? 0) + 1).get(member));

  const report = (kind: string, order, fields = {}) => {
    const { member, terms, OrderID, Leaves } = order;
    messages.push({ kind, member, time, terms: { ...terms }, OrderID, Leaves, ExecID: ++ids, ...fields });
  };
  const request = (kind: string, member: string, terms) =>
    messages.push({ kind, isRequest: true, member, time: time + skew[member], arrival: time, terms });

  function apply(command, OrigClOrdID?: string) {
    for (const event of engine.apply(command)) {
      const order = orders.get(event.id);
      if (event.type === 'accepted') report('accepted', order);
      else if (event.type === 'rejected') report('rejected', order, { Leaves: 0 });
      else if (event.type === 'replaced' && !event.decrement)
        report('replaced', Object.assign(order, { Leaves: event.leaves }), { OrigClOrdID });
      else if (event.type === 'cancelled') {
        const isAsked = event.id === command.id && command.type !== 'order' && event.reason !== 'self-trade';
        report('cancelled', order, { Leaves: 0, ...(isAsked && { OrigClOrdID }), Reason: isAsked ? 'U' : 'N' });
      } else if (event.type === 'trade') {
        const { symbol, qty, price, taker, maker } = event;
        const fill = { ExecID: ++ids, LastShares: qty, LastPx: displayPrice(price) };
        const isRpi = event.interest.includes('rpi');
        trades.push({ symbol, qty, price, taker, maker, execId: fill.ExecID, isRpi, nbb: event.nbb, nbo: event.nbo });
        const halves = [
          () => report('fill', orders.get(taker), { ...fill, Leaves: event.takerLeaves, liquidity: 'R' }),
          () =>
            report('fill', orders.get(maker), { ...fill, Leaves: event.makerLeaves, liquidity: isRpi ? 'AE' : 'A' }),
        ];
        for (const half of below(2) ? halves : halves.reverse()) half();
      }
    }
  }

  function quote(names) {
    time = (time / MS + 1n + BigInt(below(500))) * MS;
    const symbol = [names.Symbol, names.SymbolSfx].filter(Boolean).join('.');
    const bid = 100_000 + 100 * below(3);
    const [prices, at] = [{ bid: displayPrice(bid), ask: displayPrice(bid + 300 + 100 * below(3)) }, formatTime(time)];
    quotes.push({ type: 'quote', time: at, symbol, ...prices });
    apply(quotes.at(-1));
    time += 100n * MS;
  }

  function enter() {
    const names = one(SYMBOLS);
    const side = one(['buy', 'sell']);
    const price = (ticks: number, fine = 0) =>
      displayPrice(side === 'buy' ? 100_000 + 100 * ticks + fine : 100_700 - 100 * ticks - fine);
    const [fields, terms] = one([
      () => [{ price: price(below(3)) }, {}],
      () => [{ price: price(below(5)), display: false }, { DisplayIndicator: 'I' }],
      () => [
        { price: price(7), peg: 'midpoint' },
        { OrdType: 'P', ExecInst: 'M' },
      ],
      () => [{ price: price(1 + below(3), 10 * below(9)), rpi: true }, { ExtExecInst: 'T' }],
      () => [{ price: price(1 + below(3), 10 * below(9)), rpi: true }, { ExtExecInst: 'T' }],
      () => [
        { price: price(below(3)), rpi: true, stepUp: '0.02' },
        { ExtExecInst: 'T', StepUpAmount: '0.02' },
      ],
      () => [{ price: price(6), tif: 'ioc' }, { TimeInForce: '3' }],
      () => [
        { price: price(7), tif: 'ioc', retail: 1 },
        { TimeInForce: '3', ExtExecInst: 'P' },
      ],
      () => [
        { price: price(7), tif: 'ioc', retail: 2 },
        { TimeInForce: '3', ExtExecInst: 'R' },
      ],
    ])();
    const member = fields.retail ? 'RETL' : one(MAKERS);
    const [ClOrdID, qty] = [nextClOrdId(member), 100 * (1 + below(4))];
    const Side = side === 'buy' ? '1' : one(['2', '5']);
    const all = {
      ClOrdID,
      ...names,
      Side,
      OrderQty: `${qty}`,
      OrdType: '2',
      Price: fields.price,
      Capacity: 'A',
      ...terms,
    };
    const id = `${member}:${ClOrdID}`;
    const symbol = [names.Symbol, names.SymbolSfx].filter(Boolean).join('.');
    orders.set(id, { member, terms: all, OrderID: ++ids, Leaves: qty });
    request('new', member, all);
    apply({ type: 'order', id, member, symbol, side, qty, ...fields });
  }

  function amend(id: string) {
    const order = orders.get(id);
    const { ClOrdID: OrigClOrdID, OrderQty } = order.terms;
    const ClOrdID = nextClOrdId(order.member);
    const isCancel = below(2) === 0;
    order.terms = { ...order.terms, ClOrdID, OrderQty: String(Number(OrderQty) + (isCancel ? 0 : 100)) };
    request(isCancel ? 'cancel' : 'replace', order.member, { ...order.terms, OrigClOrdID });
    apply(isCancel ? { type: 'cancel', id } : { type: 'replace', id, qty: Number(order.terms.OrderQty) }, OrigClOrdID);
  }

  apply({ type: 'rmo', member: 'RETL', status: 'approved' });
  for (const names of SYMBOLS) quote(names);
  for (let step = 0; step < length; step++) {
    time += below(2) ? 1_000n : BigInt(1 + below(300)) * MS;
    const roll = below(10);
    const live = roll === 1 || roll === 2 ? engine.ordersOf(one(MAKERS)) : [];
    if (roll === 0) quote(one(SYMBOLS));
    else if (live.length > 0) amend(one(live));
    else enter();
  }
  return { quotes, trades, messages };
}

export function quotesCsv({ quotes }) {
  return `time,symbol,bid,ask\n${quotes.map(({ time, symbol, bid, ask }) => `${time},${symbol},${bid},${ask}\n`).join('')}`;
}

/** The same day, but for one RPI fill that is reported five cents through the NBBO. `planted` is that trade. */
export function withWrongFill(day) {
  const planted = day.trades.filter(({ isRpi }) => isRpi).at(-1);
  const isOf = ({ kind, ExecID }) => kind === 'fill' && ExecID === planted.execId;
  const makerBuys = day.messages.find((message) => isOf(message) && message.liquidity !== 'R').terms.Side === '1';
  const LastPx = displayPrice(makerBuys ? planted.nbb - 500 : planted.nbo + 500);
  return {
    ...day,
    planted,
    messages: day.messages.map((message) => (isOf(message) ? { ...message, LastPx } : message)),
  };
}
