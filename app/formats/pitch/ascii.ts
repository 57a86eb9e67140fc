import type { RliSide } from '../../../engine/events.ts';
import { canonicalSymbol } from '../../protocol/symbology.ts';
import { easternTime, nanosOf } from '../../runtime/time/instant.ts';
import { tidy } from '../cells/cell.ts';
import { dayOfFile } from '../cells/row.ts';
import type { FileRecord, MarketChange } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';
import { type InputFile, quoted } from '../input/file.ts';
import { detach, readEach, readLines } from '../input/lines.ts';
import { Breaks, statusChange, unknownMessage } from './changes.ts';

const ID = '(?<id>[\\dA-Z]{12})';
const QTY = '(?<qty>\\d{6})';
const order = (symbolWidth: number, priceWidth: number): string =>
  `${ID}(?<side>[BS])${QTY}(?<symbol>\\S.{${symbolWidth - 1}})(?<price>\\d{${priceWidth}})`;
const EXECUTION = '(?<execution>[\\dA-Z]{12})?';
const ATTRIBUTION = '(?:.(?<member>.{1,4}))?';

/** What follows the time and the type. Fields at the end that nothing reads may be missing, as editors trim spaces. */
const LAYOUTS = new Map(
  Object.entries({
    A: order(6, 10),
    d: order(8, 10) + ATTRIBUTION,
    1: order(8, 14) + ATTRIBUTION,
    P: order(6, 10) + EXECUTION,
    r: order(8, 10) + EXECUTION,
    2: order(8, 14) + EXECUTION,
    E: ID + QTY + EXECUTION,
    X: ID + QTY,
    B: ID,
    H: '(?<symbol>\\S.{7})(?<status>[A-Z])',
    s: '(?<symbol>\\S.{0,7})',
    R: '(?<symbol>\\S.{7})(?<status>[BSAN])',
  }).map(([type, layout]) => [type, new RegExp(`^${layout}`)]),
);

const RLI: Readonly<Record<string, RliSide>> = { B: 'buy', S: 'sell', A: 'both', N: 'none' };
const MESSAGE = /^S?(\d{8})([A-Za-z\d])(.*)$/;
/** The session layer's own packets: heartbeats, a login's answer, debug text and the end of the session. */
const SESSION_PACKET = /^([HRZO]|J[AS]|A.{10} *\d+|\+.*)$/;
const TRADE_BREAK = /^[^\d\r\n]{0,8}\d{8}B([\dA-Z]{12})/gm;
const MS_PER_DAY = 86_400_000;

export function isAsciiPitch(line: string): boolean {
  const [, , type = '', body = ''] = MESSAGE.exec(tidy(line)) ?? [];
  return LAYOUTS.get(type)?.test(body) ?? false;
}

export function asciiPitchFile(file: InputFile): DetectedFile {
  let broken: ReadonlySet<string> | undefined;
  async function* read(): Batches {
    broken ??= await brokenTrades(file);
    yield* readMessages(file, new Breaks(broken));
  }
  return { file, format: 'pitch-ascii', read };
}

async function brokenTrades(file: InputFile): Promise<Set<string>> {
  const broken = new Set<string>();
  for await (const { bytes } of readLines(file, 'loose')) {
    for (const [, id = ''] of bytes.toString('latin1').matchAll(TRADE_BREAK)) broken.add(detach(id));
  }
  return broken;
}

function readMessages(file: InputFile, breaks: Breaks): Batches {
  const day = dayOfFile(file);
  let started = false;
  return readEach(readLines(file, 'loose'), (raw, line, batch: FileRecord[]) => {
    const text = tidy(raw);
    if (text === '' || SESSION_PACKET.test(text)) return;
    const [, ms, type = '', body = ''] = MESSAGE.exec(text) ?? [];
    if (ms === undefined || Number(ms) >= MS_PER_DAY) {
      if (started && !text.startsWith('```')) throw file.refusal(line, `${quoted(text)} is not a PITCH message.`);
      return file.drop(line, `${quoted(text)} is not a PITCH message, and is passed over.`);
    }
    started = true;
    const time = easternTime(day, nanosOf(Number(ms)));
    batch.push({ kind: 'market', file: file.name, line, time, change: changeOf(file, line, type, body, breaks) });
  });
}

function changeOf(file: InputFile, line: number, type: string, body: string, breaks: Breaks): MarketChange {
  const layout = LAYOUTS.get(type);
  if (!layout) return unknownMessage(file, line, type);
  const fields = layout.exec(body)?.groups;
  if (!fields) throw file.refusal(line, `this PITCH message of type ${type} is cut short or has a damaged field.`);
  const { id = '', execution = '', status = '', price: digits = '' } = fields;
  const symbol = canonicalSymbol(fields.symbol ?? '');
  const qty = Number(fields.qty);
  if (digits.length > 10)
    file.warn(line, 'an extended price is presumed to have six decimals, of which four are kept.');
  const price = Number(digits.slice(0, 12));
  switch (type) {
    case 'E':
      return { type: 'execute', id, qty, ...breaks.markOf(execution) };
    case 'X':
      return { type: 'reduce', id, qty };
    case 'P':
    case 'r':
    case '2':
      return { type: 'trade', symbol, qty, price, hidden: true, ...breaks.markOf(execution) };
    case 'B':
      return breaks.change(id, file, line);
    case 'H':
      return statusChange(symbol, status);
    case 's':
      return { type: 'clear', symbols: [symbol] };
    case 'R':
      return { type: 'rli', symbol, side: RLI[status] ?? 'none' };
    default: {
      const member = fields.member?.trim() || undefined;
      return { type: 'add', id, symbol, side: fields.side === 'B' ? 'buy' : 'sell', qty, price, member };
    }
  }
}
