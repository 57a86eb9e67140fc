import { expect, onTestFinished, test } from 'vitest';
import { databasePath, readDatabase } from '../../../app/store/database.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { startServer } from './child.ts';
import { buy, FixClient } from './fix/client.ts';

const BURST = 400;
const KILL_AFTER = 60;

test('after SIGKILL in mid-stream and a reconnect, no acknowledged order is lost or doubled', async () => {
  const dataDir = scratchFolder();
  /** The member's side of the session, which outlives the venue's process: orders by their sequence number. */
  const sent = new Map<number, string>();
  const acknowledged: string[] = [];
  let [nextOut, nextIn] = [1, 1];

  const journalled = () => {
    const db = readDatabase(databasePath(dataDir));
    const ids = db.prepare("SELECT command ->> 'id' FROM journal WHERE source LIKE 'port:%'").pluck().all();
    db.close();
    return ids.map((id: string) => id.replace('ACME:', ''));
  };

  async function session(orders: number, isDone: () => boolean) {
    const server = await startServer('serve.ts', dataDir);
    onTestFinished(server.kill);
    const acme = Object.assign(new FixClient(server.tcpPort, 'ACME'), { seq: nextOut });
    const logon = await acme.logOn();
    if (Number(logon[34]) > nextIn) acme.send('2', `7=${nextIn}|16=0`);
    else nextIn++;

    // Immediate orders leave nothing on the book, so only the session can stop one from being entered twice.
    const order = (id: string) => buy(id, '10.00', '59=3');
    const stream = () => {
      if (orders-- <= 0) return;
      sent.set(acme.seq, `O${sent.size}`);
      acme.send('D', order(sent.get(acme.seq)));
      setImmediate(stream);
    };
    stream();
    while (!isDone()) {
      const message = await acme.next();
      if (message[35] === '2') {
        for (let seq = Number(message[7]), end = acme.seq; seq < end; seq++) {
          if (sent.has(seq)) acme.send('D', `43=Y|122=<TIME>|${order(sent.get(seq))}`, seq);
          else acme.send('4', `43=Y|36=${seq + 1}|123=Y`, seq);
        }
      }
      if (Number(message[34]) !== nextIn) continue;
      nextIn = message[35] === '4' ? Number(message[36]) : nextIn + 1;
      if (message[150] === '0') acknowledged.push(message[11]);
    }
    const killed = server.kill();
    // The member sends on, as it would until it noticed.
    while (orders > 0) await new Promise(setImmediate);
    await killed;
    nextOut = acme.seq;
  }

  for (const round of [1, 2]) {
    await session(BURST, () => acknowledged.length >= (round - 1) * BURST + KILL_AFTER);
    expect(journalled().slice(0, acknowledged.length)).toEqual(acknowledged);
  }
  await session(0, () => acknowledged.length >= sent.size);
  expect(acknowledged).toEqual([...sent.values()]);
  expect(journalled()).toEqual(acknowledged);
});
