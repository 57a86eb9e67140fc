import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FixSession } from '../../../../app/features/gateways/fix/session.ts';
import { savePort } from '../../../../app/features/gateways/ports/port-table.ts';
import { portSettingsSchema } from '../../../../app/features/gateways/ports/settings.ts';
import { Acceptor } from '../../../../app/features/gateways/session/acceptor.ts';
import { SessionStore } from '../../../../app/features/gateways/session/store.ts';
import { FIX42, HEADER } from '../../../../app/protocol/fix/dictionary.ts';
import type { Field, FixMessage } from '../../../../app/protocol/fix/message.ts';
import { systemClock } from '../../../../app/runtime/time/clock.ts';
import { openDatabase } from '../../../../app/store/database.ts';
import { Venue } from '../../../../app/venue/venue.ts';
import { playScript } from './script.ts';
import { SOH } from './wire.ts';

const POSS_RESEND = 97;

/** As QuickFIX writes a message: by tag, with a repeating group's entries after its count. */
function echoOf(message: FixMessage): Field[] {
  const groups = [...(FIX42.bodies.get(message.type)?.groups ?? [])];
  const place = ([tag]: Field) => groups.find(([, tags]) => tags.includes(tag))?.[0] ?? tag;
  const kept = message.fields.filter(([tag]) => tag === POSS_RESEND || !(HEADER.allowed.has(tag) || tag === 10));
  return kept.sort((a, b) => place(a) - place(b));
}

/** The real session layer, listener and store, set up as QuickFIX's scripts expect their acceptor to be. */
export function openEchoVenue() {
  const folder = mkdtempSync(join(tmpdir(), 'rpi-fix-'));
  const db = openDatabase(folder);
  const venue = new Venue(db, systemClock);
  let ports = 0;

  async function play(script: string) {
    // The suite has called its client TW and, since it came to cover several FIX versions at once, TW42.
    const senderCompId = script.includes(`=TW42${SOH}`) || !script.includes(`=TW${SOH}`) ? 'TW42' : 'TW';
    const settings = portSettingsSchema.parse({ senderId: senderCompId });
    const port = {
      name: `echo-${++ports}`,
      member: 'TW',
      protocol: 'fix',
      enabled: true,
      settings,
      passwordHash: null,
    } as const;
    const { id } = await venue.transact(() => savePort(db, port));
    const orders = new Set<string>();
    const session = new FixSession(new SessionStore({ db, venue, clock: systemClock }, id), {
      identity: { senderCompId, targetCompId: 'ISLD' },
      dictionary: FIX42,
      // It echoes orders and security definitions, but not a possible resend of an order that it has seen.
      application(tx, message) {
        if (message.type !== 'D' && message.type !== 'd') return false;
        if (!(message.flag(POSS_RESEND) && orders.has(message.get(11)))) {
          session.send(tx, { type: message.type, fields: echoOf(message) });
        }
        orders.add(message.get(11));
        return true;
      },
    });
    // Every connection of a script numbers from 1.
    session.onLeave = () => {
      session.store.restart();
      orders.clear();
    };
    const acceptor = new Acceptor(session, venue, async () => true);
    try {
      return await playScript(script, await acceptor.listen('127.0.0.1', 0));
    } finally {
      await acceptor.close('The script has ended.');
    }
  }

  async function close() {
    await venue.close();
    db.close();
    rmSync(folder, { recursive: true, force: true });
  }

  return { play, close };
}
