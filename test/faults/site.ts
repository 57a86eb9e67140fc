import assert from 'node:assert/strict';
import { scryptSync } from 'node:crypto';
import { join } from 'node:path';
import { savePort } from '../../app/features/gateways/ports/port-table.ts';
import { portSettingsSchema } from '../../app/features/gateways/ports/settings.ts';
import { probe } from '../../app/features/gateways/session/listener.ts';
import { type Host, openHost } from '../../app/main/host/host.ts';
import { easternDay, millisOf } from '../../app/runtime/time/instant.ts';
import { databasePath } from '../../app/store/database.ts';
import type { JournalEntry } from '../../app/store/journal.ts';
import { V2, V3 } from '../features/gateways/boe/client.ts';
import { addOperators, drive } from '../support/driver.ts';
import { BoeMember, PASSWORD } from './boe-member.ts';
import type { Chance } from './chance.ts';
import { Disk } from './disk.ts';
import { FixMember } from './fix-member.ts';
import type { Member } from './member.ts';
import { Staff } from './staff.ts';
import { Time } from './time.ts';

/** A hash names its own cost, and the usual one would take most of the run. */
const CHEAP_HASH = `scrypt$16$1$1$$${scryptSync(PASSWORD, '', 32, { N: 16, r: 1, p: 1 }).toString('base64')}`;

/** One console with all that is around it: its disk, its clock, its members and its staff. */
export class Site {
  readonly root: string;
  readonly dataDir: string;
  readonly disk: Disk;
  readonly time = new Time();
  readonly members: Member[];
  readonly staff: Staff;
  /** Errors that no caller was given. */
  readonly defects: unknown[] = [];
  /** Each day's journal as it was last checked, a line a command. */
  journal = new Map<number, string[]>();
  readonly sealedEntries = new Map<number, JournalEntry[]>();
  restores = 0;
  readonly #chance: Chance;
  #host: Host | undefined;
  #driver: ReturnType<typeof drive>;

  constructor(root: string, chance: Chance) {
    this.root = root;
    this.dataDir = join(root, 'data');
    this.#chance = chance.fork();
    this.disk = new Disk(root, databasePath(this.dataDir), chance.fork());
    this.staff = new Staff(this, chance.fork());
    const nowMs = () => millisOf(this.context.clock());
    this.members = [
      new FixMember('RETL', chance.fork(), nowMs),
      new FixMember('MAKR', chance.fork(), nowMs),
      new BoeMember('BTWO', chance.fork(), V2),
      new BoeMember('BTRE', chance.fork(), V3),
    ];
    // What was written to a socket before a death may or may not arrive.
    this.disk.onDeath = () => {
      for (const member of this.members) if (this.#chance.oneIn(2)) member.hangUp();
    };
  }

  get isRunning() {
    return this.#host !== undefined;
  }

  get context() {
    return this.#driver.context;
  }

  get today() {
    return easternDay(this.context.clock());
  }

  as(username: string) {
    return this.#driver.as(username);
  }

  upload(name: string, text: string) {
    return this.#driver.upload(name, text);
  }

  async start() {
    const { clock, stopwatch } = this.time;
    this.#host = await openHost({ dataDir: this.dataDir, mode: 'live', clock, stopwatch });
    this.#driver = drive(this.#host);
    this.context.venue.onDefect((error) => this.disk.isDead || this.defects.push(error));
  }

  async stop() {
    const host = this.#host;
    this.#host = undefined;
    try {
      await host?.close();
    } finally {
      for (const member of this.members) member.hangUp();
    }
  }

  /** Gives a running console its operators, ports and settings. The ports open at the next start. */
  async setUp() {
    const { venue, db } = this.context;
    await addOperators(this.#host);
    for (const { mpid, protocol } of this.members) {
      const names = { senderId: mpid, senderSubId: protocol === 'fix' ? undefined : '0001' };
      const own = { tcpPort: await probe('127.0.0.1', 0), cancelOnDisconnect: this.#chance.oneIn(3) };
      const settings = portSettingsSchema.parse({ ...names, ...own });
      const passwordHash = protocol === 'fix' ? null : CHEAP_HASH;
      await venue.transact(() =>
        savePort(db, { name: mpid, member: mpid, protocol, enabled: true, settings, passwordHash }),
      );
    }
    await this.#driver.submit({ type: 'rmo', member: 'RETL', status: 'approved' });
    const admin = this.as('administrator');
    await admin('gateways.setFeed', { sends: false, captures: this.#chance.oneIn(2) });
    await admin('sealing.setAutomatic', { isAutomatic: this.#chance.oneIn(3) });
    await admin('controls.change', { hours: this.#chance.oneIn(2) });
    await this.stop();
  }

  /** Ends the fault, and does what people would to get everyone trading and up to date again. */
  async recover() {
    await this.endFault();
    if (!this.isRunning) await this.start();
    await this.staff.attendToClock();
    const { venue } = this.context;
    await venue.transact(() => undefined);
    if (!venue.engine.symbol('XYZ')?.away.bid) {
      await this.#driver.submit({ type: 'quote', symbol: 'XYZ', bid: '10.00', ask: '10.05' });
    }
    await this.#catchUp();
    const beginners = this.members.filter(({ canRecover }) => !canRecover);
    for (const member of beginners) member.trade();
    if (beginners.length > 0) await this.#catchUp();
  }

  /** One member's resend can fill another's order, so this goes on until a round in which nothing happens. */
  async #catchUp() {
    const { venue } = this.context;
    const position = () => `${venue.day.id}:${venue.engine.seq}`;
    for (let [rounds, before] = [0, '']; before !== position(); rounds++) {
      if (rounds === 20) assert.fail(`The members cannot catch up. The ports last logged: ${this.#lastMessages()}`);
      before = position();
      const areUp = await Promise.all(this.members.map((member) => member.catchUp()));
      for (const member of this.members.filter((_, at) => !areUp[at])) {
        await this.#logOn(member);
        before = '';
      }
    }
  }

  async endFault() {
    // A dead host can do nothing, and is closed only so that this process gets its files and ports back.
    if (this.disk.isDead) await this.stop().catch(() => undefined);
    this.disk.mend();
  }

  /** Leaves for the night with nothing unanswered, and so may number the next day's messages from 1. */
  async signOff(member: Member) {
    const { venue } = this.context;
    const { seq } = venue.engine;
    await member.catchUp();
    member.hangUp();
    // A reply that was sent as it left would be out of reach once the numbering has started again.
    const isQuiet = venue.engine.seq === seq;
    await this.#freePort(member);
    if (isQuiet) member.books.signedOffOn = venue.day.day;
  }

  async #portOf({ mpid }: Member) {
    return (await this.as('desk')('gateways.overview')).ports.find(({ name }) => name === mpid);
  }

  /** Sooner than the venue's own timer would notice that the member has gone. It may notice meanwhile. */
  async #freePort(member: Member) {
    const { id, state } = await this.#portOf(member);
    if (state === 'logged-on') await this.as('desk')('gateways.disconnect', { id }).catch(() => undefined);
  }

  #lastMessages() {
    const last = "SELECT concat_ws(' ', port, direction, seq, type, note) FROM port_messages ORDER BY id DESC LIMIT 8";
    return this.context.db.prepare(last).pluck().all().reverse().join('; ');
  }

  async #logOn(member: Member) {
    if (member.complaint) throw member.complaint;
    await this.#freePort(member);
    let port = await this.#portOf(member);
    // Another program may have taken the TCP port while the console was down, and must not be connected to.
    if (port.state === 'failed') {
      await this.as('administrator')('gateways.updatePort', {
        id: port.id,
        settings: { ...port.settings, tcpPort: 0 },
      });
      port = await this.#portOf(member);
    }
    assert.equal(port.state, 'listening', `${member.mpid}'s port is ${port.state}`);
    const { signedOffOn } = member.books;
    member.books.signedOffOn = undefined;
    await member.logOn(port.settings.tcpPort, signedOffOn !== undefined && signedOffOn !== this.context.venue.day.day);
  }
}
