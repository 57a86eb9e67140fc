import { isFromMember, loggedBoe, type ObservedBoe } from '../../protocol/boe/logged.ts';
import { inRange } from '../cells/times.ts';
import type { LogEntry } from '../common/log-entry.ts';
import type { GapRecord } from '../common/records.ts';
import { fixEntry } from '../fix/entry.ts';
import type { InputFile } from '../input/file.ts';
import { cutPiece, type Piece } from './cut.ts';
import type { Receiver, Seen } from './reassembly.ts';
import type { Segment } from './tcp.ts';

/** What the streams of one file share. */
export interface WireLog {
  readonly file: InputFile;
  readonly entries: LogEntry[];
  /** The BOE Username of each member's address. */
  readonly logins: Map<string, string>;
  readonly keepsOriginals?: boolean;
  protocol?: 'fix' | 'boe';
}

const NO_BYTES = Buffer.alloc(0);
/** A stream with no message in this much is some other protocol's. */
const MOST_FOREIGN_BYTES = 64 * 1024;

/** Reads the FIX or BOE messages in one stream of bytes, and finds its place again after a loss. */
export class MessageStream implements Receiver {
  readonly #log: WireLog;
  readonly #ends: Pick<Segment, 'from' | 'to'>;
  readonly #name: string;
  #rest: Buffer = NO_BYTES;
  #seen: Seen = { line: 1, time: undefined };
  #time: Seen['time'];
  #isInStep = false;
  #hasMessages = false;
  #foreignBytes = 0;

  constructor(log: WireLog, { from, to }: Pick<Segment, 'from' | 'to'>) {
    this.#log = log;
    this.#ends = { from, to };
    this.#name = from === to ? from : `${from} to ${to}`;
  }

  bytes(bytes: Buffer, { line, time }: Seen): void {
    if (!this.#hasMessages && this.#foreignBytes > MOST_FOREIGN_BYTES) return;
    this.#seen = { line, time };
    this.#rest = this.#rest.length === 0 ? bytes : Buffer.concat([this.#rest, bytes]);
    this.#cut();
  }

  lost(count: number, { line, time }: Seen): void {
    this.#giveUp();
    this.#seen = { line, time };
    if (this.#hasMessages) this.#gap('sequence', `${count} bytes from ${this.#name} were not captured.`);
  }

  end(): void {
    if (this.#isInStep && this.#rest.length > 0)
      this.#gap('damage', `The last message from ${this.#name} is cut short.`);
    this.#giveUp();
  }

  #cut(): void {
    for (let piece = cutPiece(this.#rest, this.#isInStep); piece; piece = cutPiece(this.#rest, this.#isInStep)) {
      const bytes = this.#log.keepsOriginals ? Buffer.from(this.#rest.subarray(0, piece.used)) : undefined;
      this.#rest = this.#rest.subarray(piece.used);
      this.#read(piece, bytes);
    }
    // What is left must not keep a whole chunk of the file alive.
    this.#rest = this.#rest.length === 0 ? NO_BYTES : Buffer.from(this.#rest);
  }

  /** No more will come of the message that is begun. If it only seemed to be one, whole ones may lie within it. */
  #giveUp(): void {
    const wasInStep = this.#isInStep;
    this.#isInStep = false;
    while (!wasInStep && this.#rest.length > 0) {
      this.#rest = this.#rest.subarray(1);
      this.#cut();
    }
    [this.#rest, this.#isInStep] = [NO_BYTES, false];
  }

  /** `bytes` are given if the entry is to have its original. */
  #read(piece: Piece, bytes: Buffer | undefined): void {
    const { file, entries } = this.#log;
    const { line, time = this.#time } = this.#seen;
    if (piece.kind === 'junk') {
      if (this.#isInStep) this.#gap('damage', `A message from ${this.#name} is garbled, and cannot be read.`);
      this.#foreignBytes += piece.used;
      this.#isInStep = false;
      return;
    }
    if (!this.#hasMessages && this.#foreignBytes > 0)
      this.#gap('damage', `The bytes from ${this.#name} begin in the middle of a message.`);
    this.#isInStep = this.#hasMessages = true;
    if (piece.kind === 'fix') {
      this.#log.protocol ??= 'fix';
      entries.push({ ...fixEntry(file, { ...piece, line }, time), stream: this.#name, original: bytes && piece });
      return;
    }
    this.#log.protocol ??= 'boe';
    file.count('messages');
    if (piece.kind === 'boe') this.#readBoe(piece.message, { line, time }, bytes);
    else file.warn(line, `BOE messages of type 0x${piece.code.toString(16)} are counted but not replayed.`);
  }

  #readBoe(observed: ObservedBoe, { line, time: seenAt }: Seen, bytes: Buffer | undefined): void {
    const { file, entries, logins } = this.#log;
    const session = isFromMember(observed) ? this.#ends.from : this.#ends.to;
    if (observed.type === 'Login Request') logins.set(session, observed.values.Username ?? session);
    // An id has the member before a colon, so an address gives up its own.
    const login = logins.get(session) ?? session.replaceAll(':', '_');
    const message = loggedBoe(observed, { session, login }, seenAt);
    if (!message) return;
    if (observed.fault) file.doubt(line, `a BOE message's optional fields cannot be read. ${observed.fault}`);
    if (message.type === 'request' && message.kind === 'new' && !message.member && !logins.has(session))
      file.warn(line, `neither a login nor a ClearingFirm names the member, so it is called ${login}.`);
    const { time } = message;
    if (time !== undefined && !inRange(time))
      this.#gap('damage', `A message from ${this.#name} has an impossible time.`);
    else {
      this.#time = time;
      const original = bytes && ({ kind: 'boe', message: observed, bytes } as const);
      entries.push({ kind: 'message', file: file.name, line, time, message, stream: this.#name, original });
    }
  }

  #gap(gap: GapRecord['gap'], text: string): void {
    const { line, time = this.#time } = this.#seen;
    this.#log.entries.push({ kind: 'gap', file: this.#log.file.name, line, time, gap, text });
  }
}
