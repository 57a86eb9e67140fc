// What the console is doing when a fault strikes.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { makeVerifiedBackup } from '../../app/main/records/verified-backup.ts';
import { verifyDatabase } from '../../app/main/records/verify-folder.ts';
import { packagePath } from '../../app/runtime/paths.ts';
import { Refusal } from '../../app/runtime/refusal.ts';
import { formatTime } from '../../app/runtime/time/instant.ts';
import { restore } from '../../app/store/backup.ts';
import { databasePath } from '../../app/store/database.ts';
import type { Chance } from './chance.ts';
import { assertVerifies } from './checks.ts';
import type { Site } from './site.ts';
import { unintercepted } from './writes.ts';

const MINUTE_MS = 60_000;
const HOUR_MS = 60 * MINUTE_MS;
const DAY_MS = 24 * HOUR_MS;

export interface Activity {
  weight: number;
  /** About how many writes of each kind it makes, so that a fault can be put at any of them. */
  writes: { statement: number; commit: number; file?: number; rename?: number };
  /** `strike` arms the fault. */
  run(site: Site, chance: Chance, strike: () => void): Promise<unknown>;
}

/** Waits for all, so that nothing is still at work when the fault ends. */
async function together(site: Site, ...work: Promise<unknown>[]) {
  for (const outcome of await Promise.allSettled(work)) if (outcome.status === 'rejected') excuse(site, outcome.reason);
}

/** A fault may make a call fail, but only in words for a person. */
export function excuse({ disk }: Site, error: unknown) {
  if (error instanceof assert.AssertionError || !(disk.isDead || (disk.struckAt && error instanceof Refusal)))
    throw error;
}

function trade(site: Site, ...more: Promise<unknown>[]) {
  for (const member of site.members) if (member.canRecover) member.trade();
  return together(site, ...site.members.map((member) => member.catchUp()), site.staff.workDesk(), ...more);
}

/** To the morning of the next weekday, or to any hour of a later day. */
function passNight(site: Site, chance: Chance) {
  const now = formatTime(site.context.clock());
  const days = [1, 1, 1, 1, 1, 3, 2][new Date(now.slice(0, 10)).getUTCDay()];
  const hour = chance.oneIn(6) ? chance.below(24) : 10;
  site.time.pass(days * DAY_MS + (hour - Number(now.slice(11, 13))) * HOUR_MS);
}

async function endDay(site: Site, chance: Chance) {
  passNight(site, chance);
  await site.recover();
}

async function backUp(site: Site, chance: Chance, target: string) {
  const request = { path: databasePath(site.dataDir), target, incremental: chance.oneIn(2) };
  assert.deepEqual((await makeVerifiedBackup(request)).faults, [], 'A backup does not verify');
}

const backupPath = (site: Site, chance: Chance) => join(site.root, 'backups', `${chance.below(1e9)}.db`);

/** An operator whose restore was cut short may start the console first. It must refuse, or have whole records. */
async function restoreThrough(site: Site, backup: string, heads: string[], strike: () => void) {
  const bringBack = async () => restore(backup, site.dataDir, true, String(++site.restores));
  strike();
  await together(site, bringBack());
  await site.endFault();
  if (!site.disk.struckAt) return;
  const refusal = await site.start().catch((error) => error);
  await site.stop();
  if (refusal) assert.match(refusal.message, /restore/);
  else {
    const isWhole = heads.some((head) => verifyDatabase(databasePath(site.dataDir), head).faults.length === 0);
    assert(
      isWhole,
      'After a restore was cut short, the console started on records that are neither the old nor the new',
    );
  }
  await bringBack();
}

export const ACTIVITIES: Record<string, Activity> = {
  trading: {
    weight: 36,
    writes: { statement: 60, commit: 2 },
    run(site, chance, strike) {
      strike();
      return trade(site, chance.oneIn(3) ? site.staff.review(false) : undefined);
    },
  },

  approval: {
    weight: 2,
    writes: { statement: 90, commit: 8 },
    run(site, _, strike) {
      strike();
      return trade(site, site.staff.review(true));
    },
  },

  'dropped connection': {
    weight: 16,
    writes: { statement: 60, commit: 3 },
    run(site, chance, strike) {
      strike();
      const trading = trade(site);
      const dropped = chance.oneIn(4) ? site.members : [chance.pick(site.members)];
      return together(site, trading, ...dropped.map((member) => member.drop()));
    },
  },

  'clock jump': {
    weight: 12,
    writes: { statement: 70, commit: 4 },
    async run(site, chance, strike) {
      const spans = [30_000, 5 * MINUTE_MS, 7 * HOUR_MS, DAY_MS, 14 * DAY_MS, 364 * DAY_MS];
      site.time.jump(chance.pick([1, -1]) * chance.pick(spans));
      strike();
      await trade(site);
      await site.staff.attendToClock();
    },
  },

  'day turn': {
    weight: 6,
    writes: { statement: 70, commit: 3 },
    async run(site, chance, strike) {
      for (const member of site.members) if (chance.oneIn(3)) await site.signOff(member);
      passNight(site, chance);
      strike();
      return trade(site);
    },
  },

  sealing: {
    weight: 4,
    writes: { statement: 90, commit: 4, file: 12 },
    async run(site, chance, strike) {
      await endDay(site, chance);
      strike();
      await trade(site, site.as('administrator')('sealing.seal', {}));
    },
  },

  'moving sealed days': {
    weight: 2,
    writes: { statement: 4, commit: 1, file: 18, rename: 3 },
    async run(site, chance, strike) {
      const admin = site.as('administrator');
      if ((await admin('sealing.days')).length === 0) await endDay(site, chance);
      await admin('sealing.seal', {});
      const { id, place } = chance.pick(await admin('sealing.days'));
      // A restored folder numbers its next days as the one that it replaced did.
      const otherDisk = join(site.root, `other-disk-${site.restores}`);
      mkdirSync(otherDisk, { recursive: true });
      strike();
      await admin('sealing.move', { dayIds: [id], place: place ? null : otherDisk });
    },
  },

  backup: {
    weight: 3,
    writes: { statement: 30, commit: 3, file: 5, rename: 2 },
    async run(site, chance, strike) {
      const target = backupPath(site, chance);
      strike();
      await trade(site, chance.oneIn(3) ? site.as('administrator')('records.backUp') : backUp(site, chance, target));
      if (site.disk.struckAt && existsSync(target)) unintercepted(() => assertVerifies(target));
    },
  },

  restore: {
    weight: 2,
    writes: { statement: 3, commit: 1, file: 12, rename: 9 },
    async run(site, chance, strike) {
      const { members, staff } = site;
      const backup = backupPath(site, chance);
      const heads = [site.context.audit.head().hash];
      const then = structuredClone({ books: members.map(({ books }) => books), receipts: staff.receipts });
      await backUp(site, chance, backup);
      await trade(site);
      await site.stop();
      await restoreThrough(site, backup, heads, strike);
      // What came after the backup is gone by design, so everyone else goes back to its instant too.
      for (const [at, member] of members.entries()) member.books = then.books[at];
      staff.receipts = then.receipts;
    },
  },

  restart: {
    weight: 4,
    writes: { statement: 45, commit: 12, file: 2 },
    async run(site, chance, strike) {
      const trading = trade(site);
      strike();
      await together(site, trading, site.stop());
      if (chance.oneIn(3)) passNight(site, chance);
      if (!site.disk.isDead) await site.start();
    },
  },

  /** Only as a seed's first activity. */
  upgrade: {
    weight: 0,
    writes: { statement: 100, commit: 6 },
    async run(site, _, strike) {
      const backup = join(site.root, 'format-8.db');
      unintercepted(() => writeFileSync(backup, gunzipSync(readFileSync(packagePath('test/fixtures/format-8.db.gz')))));
      restore(backup, site.dataDir, false, 'fixture');
      site.staff.receipts.head = verifyDatabase(backup).head.hash;
      strike();
      await site.start();
    },
  },

  /** Only as a seed's first activity. */
  'first start': {
    weight: 0,
    writes: { statement: 40, commit: 16 },
    run(site, _, strike) {
      strike();
      return site.start();
    },
  },
};
