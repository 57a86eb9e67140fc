import type { BoeVersion } from '../../../protocol/boe/message.ts';
import { boeReply } from '../../../protocol/boe/replies.ts';
import { BOE2 } from '../../../protocol/boe/v2.ts';
import { BOE3 } from '../../../protocol/boe/v3.ts';
import { readRequest } from '../../../protocol/fix/requests.ts';
import { TAG } from '../../../protocol/fix/tags.ts';
import { VENUE_DICTIONARY } from '../../../protocol/fix/venue-dictionary.ts';
import type { Reply } from '../../../protocol/orders/reply.ts';
import type { Transaction, Venue } from '../../../venue/venue.ts';
import { BoeSession } from '../boe/session.ts';
import type { Protocol } from '../common/vocabulary.ts';
import { fixReply } from '../fix/replies.ts';
import { FixSession } from '../fix/session.ts';
import type { OrderEntry, OrderPort } from '../orders/order-entry.ts';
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
  tell(tx: Transaction, reply: Reply): void;
}

function fixLine({ port, settings, store, entry, venue }: Parts): Line {
  const { senderId, senderSubId, targetId, targetSubId } = settings;
  const session = new FixSession(store, {
    identity: { senderCompId: senderId, senderSubId, targetCompId: targetId, targetSubId },
    dictionary: VENUE_DICTIONARY,
    application(tx, message) {
      const request = readRequest(message);
      if (!request) return false;
      const { ClOrdID = '' } = request.terms;
      const mayRepeat = message.flag(TAG.PossResend) || message.flag(TAG.PossDupFlag);
      if (mayRepeat && entry.hasSeen(port, ClOrdID))
        store.note(`ClOrdID ${ClOrdID} came again and was not entered twice.`);
      else entry.request(tx, port, request);
      return true;
    },
  });
  return {
    session,
    tell(tx, reply) {
      const refused = { execId: `${venue.day.id}-R${store.lastRow}`, time: store.time };
      session.send(tx, fixReply(reply, refused), reply.event?.time);
    },
  };
}

function boeLine(version: BoeVersion, { port, settings, store, entry, venue }: Parts): Line {
  const session = new BoeSession(store, {
    version,
    username: settings.senderId,
    sessionSubId: settings.senderSubId ?? '',
    application: (tx, request, fault) => entry.request(tx, port, request, fault),
  });
  return {
    session,
    tell: (tx, reply) => session.send(tx, boeReply(reply, store.time, venue.day.venue.padEnd(4, 'X'))),
  };
}

export const LINES: Readonly<Record<Protocol, (parts: Parts) => Line>> = {
  fix: fixLine,
  boe2: (parts) => boeLine(BOE2, parts),
  boe3: (parts) => boeLine(BOE3, parts),
};
