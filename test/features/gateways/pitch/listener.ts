import { decodeUnit } from '../../../../app/protocol/pitch/codec.ts';

/** The UDP payloads of a little-endian pcap file of Ethernet frames. */
export function payloadsOf(pcap: Buffer) {
  const payloads: Buffer[] = [];
  for (let at = 24; at < pcap.length; at += 16 + pcap.readUInt32LE(at + 8)) {
    const frame = pcap.subarray(at + 16);
    const udp = frame.subarray((frame.readUInt16BE(12) === 0x8100 ? 18 : 14) + 20);
    payloads.push(udp.subarray(8, udp.readUInt16BE(4)));
  }
  return payloads;
}

/** What a subscriber knows from the feed alone. It throws at anything that a real one would choke on. */
export class FeedListener {
  readonly messages = [];
  readonly orders = new Map();
  readonly rli = new Map();
  readonly statuses = new Map();
  volume = 0;
  #next: number | undefined;

  read(payload: Buffer) {
    const { sequence, messages } = decodeUnit(payload);
    if (sequence !== (this.#next ?? sequence)) throw new Error(`Sequence ${sequence} came in place of ${this.#next}`);
    this.#next = sequence + messages.length;
    for (const message of messages) this.apply(message);
    return this;
  }

  depth(symbol: string) {
    const levels = (side: string, sign: number) => {
      const orders = [...this.orders.values()].filter((order) => order.symbol === symbol && order.side === side);
      return [...Map.groupBy(orders, ({ price }) => price)]
        .map(([price, level]) => ({ price, qty: level.reduce((sum, { qty }) => sum + qty, 0) }))
        .sort((a, b) => sign * (a.price - b.price));
    };
    return { bids: levels('buy', -1), asks: levels('sell', 1) };
  }

  apply(message) {
    const { type, orderId, qty } = message;
    const order = this.orders.get(orderId);
    this.messages.push(message);
    if (type === 'unit-clear') for (const known of [this.orders, this.rli, this.statuses]) known.clear();
    if (type === 'status') this.statuses.set(message.symbol, message.status + (message.shortSaleTest ? ' short' : ''));
    if (message.symbol && !this.statuses.has(message.symbol)) throw new Error(`${message.symbol} is still suspended`);
    if (type === 'rpi') this.rli.set(message.symbol, message.rli);
    if (type === 'trade' || type.startsWith('executed')) this.volume += qty;
    if (!orderId) return;
    if ((type === 'add') === (order !== undefined)) throw new Error(`${type} does not fit order ${orderId}`);
    if (type === 'add') this.orders.set(orderId, { ...message });
    else if (type === 'modify')
      this.orders.delete(orderId) && this.orders.set(orderId, { ...order, qty, price: message.price });
    else order.qty -= type === 'delete' ? order.qty : qty;
    if (order?.qty === 0) this.orders.delete(orderId);
  }
}
