import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parseMoney } from '../../../app/features/fees/money.ts';
import { parsePrice } from '../../../engine/price.ts';
import { RATES, rowsIn } from '../fees/support.ts';
import { boePort, V3 } from './boe/client.ts';
import { buy, sell } from './fix/client.ts';
import { FeedListener, payloadsOf } from './pitch/listener.ts';
import { randomFlow } from './random-flow.ts';
import { startVenue } from './venue.ts';

/** Each execution on the feed, by its id. An Order Executed has the price of the order that it names. */
function printsIn(capture: string) {
  const { messages } = payloadsOf(readFileSync(capture)).reduce(
    (each, payload) => each.read(payload),
    new FeedListener(),
  );
  const [prices, prints] = [new Map(), new Map()];
  for (const { type, orderId, execId, qty, price } of messages) {
    if (type === 'add' || type === 'modify') prices.set(orderId, price);
    else if (type === 'trade-break') prints.get(String(execId)).isBroken = true;
    else if (execId) prints.set(String(execId), { qty, price: price ?? prices.get(orderId) });
  }
  return prints;
}

test.each(['byx-2025', 'edgx-2026'])(
  'every fill has the same ids, size and price on its port, the drop copy, the feed and the statement, under %s',
  async (rulebook) => {
    const venue = await startVenue({ rulebook });
    const { admin, submit, context } = venue;
    await admin('gateways.setFeed', { sends: false, captures: true });
    await admin('fees.setSchedule', { effectiveDay: '2026-11-20', rates: RATES });
    const [fix, drop] = [await venue.member('RETL'), await venue.member('RETL', { kind: 'drop-fills' })];
    const boe = await (await boePort(venue, 'RETL', V3)).logIn();
    const [onFix, onBoe] = [[], []];
    // A cancel of nothing is answered after all that came before it.
    async function tellBoe(request = Buffer.alloc(0)) {
      boe.socket.write(Buffer.concat([request, V3.cancel(0, 'none')]));
      for (let bytes = await boe.read(); bytes.readUInt16LE(4) !== 0x119b; bytes = await boe.read()) onBoe.push(bytes);
    }
    for (const [at, { command, fix: more }] of randomFlow(14, 700).entries()) {
      const { type, side, price, qty } = command;
      if (type === 'quote') await submit(command);
      if (type !== 'order') continue;
      if (more === '') await tellBoe(V3.order(0, { id: `B${at}`, side: side === 'buy' ? '1' : '2', price }));
      else onFix.push(...(await fix.tell('D', (side === 'buy' ? buy : sell)(`F${at}`, price, more, qty))));
    }
    const events = [...context.journal.entries(context.venue.day.id)].flatMap((entry) => entry.events);
    const trades = events.filter(({ type }) => type === 'trade');
    const broken = trades.filter((_, at) => at % 20 === 0);
    await submit(...broken.map(({ tradeId }) => ({ type: 'break', symbol: 'XYZ', tradeId })));
    onFix.push(...(await fix.drain()));
    await tellBoe();

    const fixFill = (m) => [m[11], m[17], Number(m[32]), parsePrice(m[31]), m[9882], parseMoney(m[9621])].join();
    const text = (bytes, at, width) => bytes.toString('latin1', at, at + width).replace(/[\0 ]+$/, '');
    const boeFill = (bytes) =>
      [
        ...[text(bytes, 26, 20), bytes.readBigUInt64LE(46).toString(36).toUpperCase().padStart(9, '0')],
        ...[bytes.readUInt32LE(54), bytes.readBigInt64LE(58) / 100n, text(bytes, 85, 2), bytes.readBigInt64LE(87)],
      ].join();
    const isFill = (message) => message[35] === '8' && ['1', '2'].includes(message[150]);
    const boeFills = onBoe.filter((bytes) => bytes.readUInt16LE(4) === 0x119c).map(boeFill);
    const onPorts = [...onFix.filter(isFill).map(fixFill), ...boeFills].sort();
    expect(onPorts).toHaveLength(2 * trades.length);
    expect(Math.min(boeFills.length, trades.length / 5)).toBeGreaterThan(10);
    expect((await drop.drain()).filter(isFill).map(fixFill).sort()).toEqual(onPorts);

    const rows = rowsIn(context, await admin('fees.exportFills', { month: '2026-11', member: 'RETL' }));
    const fills = rows.filter(({ event }) => event === 'fill');
    const billed = fills.map(({ order, execId36, fixExecId, qty, price, code, amount }) => {
      const clOrdId = order.replace('RETL:', '');
      return [
        clOrdId,
        clOrdId[0] === 'B' ? execId36 : fixExecId,
        qty,
        parsePrice(price),
        code,
        parseMoney(amount),
      ].join();
    });
    expect(billed.sort()).toEqual(onPorts);

    const printOf = ({ execId, qty, price, tradeId }) => [
      execId,
      {
        qty: Number(qty),
        price: parsePrice(price),
        ...(broken.some((each) => each.tradeId === tradeId) && { isBroken: true }),
      },
    ];
    expect(printsIn((await admin('gateways.overview')).feed.capturePath)).toEqual(new Map(fills.map(printOf)));

    const [statement] = await admin('fees.statements', { month: '2026-11' });
    expect(statement).toMatchObject({ fills: 2 * (trades.length - broken.length), brokenFills: 2 * broken.length });
    expect(parseMoney(statement.amount)).toBe(rows.reduce((sum, { amount }) => sum + parseMoney(amount), 0n));
    expect(statement.lines.map(({ kind }) => kind)).toEqual(['retail', 'rpi', 'hidden', 'add', 'remove']);
  },
);
