import { type BoeVersion, ORDER_REQUESTS } from '../../../protocol/boe/message.ts';
import { boePurgeAnswer, boeReply } from '../../../protocol/boe/replies.ts';
import { BOE2 } from '../../../protocol/boe/v2.ts';
import { BOE3 } from '../../../protocol/boe/v3.ts';
import { readPurge, readRequest } from '../../../protocol/fix/requests.ts';
import { TAG } from '../../../protocol/fix/tags.ts';
import { PURGE_DICTIONARY, VENUE_DICTIONARY } from '../../../protocol/fix/venue-dictionary.ts';
import type { Reply } from '../../../protocol/orders/reply.ts';
import type { Transaction, Venue } from '../../../venue/venue.ts';
import { BoeSession } from '../boe/session.ts';
import type { PortKind, Protocol } from '../common/vocabulary.ts';
import { fixPurgeAnswer, fixReply } from '../fix/replies.ts';
import { FixSession } from '../fix/session.ts';
import type { OrderEntry } from '../orders/order-entry.ts';
import type { OrderPort, Origin } from '../orders/order-port.ts';
import type { Session } from '../session/session.ts';
import type { SessionStore } from '../session/store.ts';
import type { PortSettings } from './settings.ts';

export interface Parts {
  readonly port: OrderPort;
  readonly settings: PortSettings;
  readonly store: SessionStore;
  readonly entry: OrderEntry;
  readonly venue: Venue;
}

/** A protocol's session, joined to order entry in both directions. */
export interface Line {
  readonly session: Session<unknown>;
  /** `origin` makes it a drop copy. */
  tell(tx: Transaction, reply: Reply, origin?: Origin): void;
}

const NOT_FOR_ORDERS: Readonly<Record<PortKind, string | undefined>> = {
  orders: undefined,
  purge: 'A purge port takes no orders.',
  'drop-fills': 'A drop copy port takes no orders.',
  'drop-orders': 'A drop copy port takes no orders.',
};

const contraBroker = (venue: Venue): string => venue.day.venue.padEnd(4, 'X');

function fixLine({ port, settings, store, entry, venue }: Parts): Line {
  const { kind, senderId, senderSubId, targetId, targetSubId } = settings;
  const session: FixSession = new FixSession(store, {
    identity: { senderCompId: senderId, senderSubId, targetCompId: targetId, targetSubId },
    dictionary: kind === 'purge' ? PURGE_DICTIONARY : VENUE_DICTIONARY,
    application(tx, message) {
      const request = readRequest(message);
      if (!request) return false;
      const purge = kind === 'purge' && request.kind === 'cancel' ? readPurge(message) : undefined;
      const id = (purge ? purge.MassCancelID : request.terms.ClOrdID) ?? '';
      const mayRepeat = message.flag(TAG.PossResend) || message.flag(TAG.PossDupFlag);
      if (mayRepeat && entry.hasSeen(port, id)) {
        store.note(`${purge ? 'MassCancelID' : 'ClOrdID'} ${id} came again and was not entered twice.`);
      } else if (purge) {
        const answer = entry.purges.purge(tx, port, purge);
        if (answer) session.send(tx, fixPurgeAnswer(answer));
      } else entry.request(tx, port, request, NOT_FOR_ORDERS[kind]);
      return true;
    },
  });
  return {
    session,
    tell(tx, reply, origin) {
      const sending = { dayId: venue.day.id, time: store.time, contraBroker: contraBroker(venue), origin };
      session.send(tx, fixReply(reply, sending), reply.event?.time);
    },
  };
}

function boeLine(version: BoeVersion, { port, settings, store, entry, venue }: Parts): Line {
  const session: BoeSession = new BoeSession(store, {
    version,
    username: settings.senderId,
    sessionSubId: settings.senderSubId ?? '',
    application(tx, { type, values, fault }) {
      const kind = ORDER_REQUESTS[type];
      if (kind) entry.request(tx, port, { kind, terms: values }, NOT_FOR_ORDERS[settings.kind] ?? fault);
      else if (type === 'Reset Risk') {
        const answer = { RiskStatusID: values.RiskStatusID, RiskResetResult: entry.purges.reset(port, values) };
        session.send(tx, { type: 'Risk Reset Acknowledgment', values: answer });
      } else {
        const refusal = settings.kind === 'purge' ? fault : 'Only a purge port takes a purge.';
        const answer = entry.purges.purge(tx, port, values, refusal);
        if (answer) session.send(tx, boePurgeAnswer(answer, store.time));
      }
    },
  });
  return { session, tell: (tx, reply) => session.send(tx, boeReply(reply, store.time, contraBroker(venue))) };
}

export const LINES: Readonly<Record<Protocol, (parts: Parts) => Line>> = {
  fix: fixLine,
  boe2: (parts) => boeLine(BOE2, parts),
  boe3: (parts) => boeLine(BOE3, parts),
};
