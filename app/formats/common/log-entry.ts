import type { ObservedBoe } from '../../protocol/boe/logged.ts';
import type { FixMessage } from '../../protocol/fix/message.ts';
import type { LoggedMessage } from '../../protocol/orders/logged.ts';
import type { FileRecord, Origin } from './records.ts';

/** A FIX message's place in the count of its session and direction. */
export interface SequenceMark {
  readonly direction: string;
  readonly reverse: string;
  /** Such as "from MAKR to BYXX". */
  readonly parties: string;
  readonly seq: number;
  /** The number that comes after it. */
  readonly next: number;
  readonly isResent: boolean;
  /** The number of a message in the other direction that it rejects. */
  readonly rejects?: number;
}

/** A message as it was sent. */
export type Original =
  | { readonly kind: 'fix'; readonly message: FixMessage }
  | { readonly kind: 'boe'; readonly message: ObservedBoe; readonly bytes: Buffer };

export interface MessageEntry<Message = LoggedMessage | undefined> extends Origin {
  readonly kind: 'message';
  /** Left out for one that is about no order, such as a heartbeat. */
  readonly message: Message;
  readonly mark?: SequenceMark;
  /** In a capture, the connection and direction. Only the messages of one are sure to be in order. */
  readonly stream?: string;
  /** Only where the reading asks for it. */
  readonly original?: Original;
}

/** What one order log holds, before it is read together with the others. */
export type LogEntry = MessageEntry | FileRecord;

export type LogBatches = AsyncIterable<readonly LogEntry[]>;
