import { decodeUnit, type PitchMessage, type SequencedUnit } from '../../protocol/pitch/codec.ts';
import { Refusal } from '../../runtime/refusal.ts';
import type { Nanos } from '../../runtime/time/instant.ts';
import type { FileRecord, GapRecord, MarketChange } from '../common/records.ts';
import type { Batches } from '../input/detected-file.ts';
import type { InputFile } from '../input/file.ts';
import { readEach } from '../input/lines.ts';
import { NO_CHANGE, statusChange, tradeBreak, unknownMessage } from './changes.ts';
import { readPackets } from './pcap.ts';
import { udpPayload } from './udp.ts';
import { Unit } from './unit.ts';

const KEEPS_PRIORITY = 2;

/** Multicast PITCH in a pcap or pcapng file. A record's line is its packet's number, as Wireshark counts them. */
export async function* readCapture(file: InputFile): Batches {
  const units = new Map<number, Unit>();
  let time: Nanos | undefined;
  yield* readEach(readPackets(file), (packet, line, batch: FileRecord[]) => {
    const note = (gap: GapRecord['gap'], text: string): void => {
      batch.push({ kind: 'gap', file: file.name, line, time, gap, text });
    };
    if (!packet) return note('damage', 'The capture ends in the middle of a packet.');
    const decoded = decode(udpPayload(packet));
    if (typeof decoded === 'string') {
      file.count('skipped');
      return file.warn(line, `packets that are not PITCH are passed over. ${decoded}`, decoded.replace(/\d+/g, ''));
    }
    const unit = units.get(decoded.unit) ?? new Unit();
    units.set(decoded.unit, unit);
    const missing = unit.expect(decoded.sequence, packet.time);
    if (missing) note('sequence', `Unit ${decoded.unit} ${missing}.`);
    for (const [index, message] of decoded.messages.entries()) {
      if (decoded.sequence > 0 && !unit.take(decoded.sequence + index)) {
        file.count('repeats');
        continue;
      }
      if (message.type === 'time') unit.setSecond(message.seconds, packet.time);
      if (message.type !== 'unknown') time = unit.timeOf('offset' in message ? message.offset : 0, packet.time);
      if (message.type === 'add') unit.symbols.add(message.symbol);
      batch.push({ kind: 'market', file: file.name, line, time, change: changeOf(message, unit, file, line) });
    }
  });
  if (units.size === 0 && file.counts.skipped) throw file.refusal(undefined, 'the capture holds no Multicast PITCH.');
}

/** The packet's messages, or why it has none. */
function decode(payload: Buffer | undefined): SequencedUnit | string {
  try {
    return payload ? decodeUnit(payload) : 'This one is not UDP.';
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

function changeOf(message: PitchMessage, unit: Unit, file: InputFile, line: number): MarketChange {
  // Cboe shows order ids in base 36, as ASCII PITCH does.
  const id = 'orderId' in message ? message.orderId.toString(36).toUpperCase().padStart(12, '0') : '';
  switch (message.type) {
    case 'add': {
      const { symbol, side, qty, price, participant } = message;
      return { type: 'add', id, symbol, side, qty, price, member: participant };
    }
    case 'executed':
      return { type: 'execute', id, qty: message.qty };
    case 'executed-at':
      return { type: 'execute', id, qty: message.qty, price: message.price, leaves: message.remaining };
    case 'reduce':
      return { type: 'reduce', id, qty: message.qty };
    case 'modify': {
      const { qty, price, flags = 0 } = message;
      return { type: 'modify', id, qty, price, keepsPlace: (flags & KEEPS_PRIORITY) !== 0 };
    }
    case 'delete':
      return { type: 'delete', id };
    case 'trade':
      return { type: 'trade', symbol: message.symbol, qty: message.qty, price: message.price, hidden: true };
    case 'trade-break':
      return tradeBreak(file, line);
    case 'unit-clear':
      return { type: 'clear', symbols: [...unit.symbols] };
    case 'status':
      return statusChange(message.symbol, message.status);
    case 'rpi':
      return { type: 'rli', symbol: message.symbol, side: message.rli };
    case 'unknown':
      return unknownMessage(file, line, `0x${message.code.toString(16)}`);
    default:
      return NO_CHANGE;
  }
}
