import { readdirSync, readFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { hasSharedData, sharedData } from '../../../support/shared-data.ts';
import { openEchoVenue } from './echo-venue.ts';
import { SOH } from './wire.ts';

const venue = openEchoVenue();
afterAll(venue.close);

const names = hasSharedData ? readdirSync(sharedData('quickfix', 'fix42')) : [];

// One script waits out half a minute of heartbeats. `test:fix` plays it, and session.test.ts covers the timers.
test.skipIf(!hasSharedData)('QuickFIX’s acceptance scripts pass', async () => {
  const failures = [];
  for (const name of names.filter((each) => !each.startsWith('6_'))) {
    const fault = await venue.play(readFileSync(sharedData('quickfix', 'fix42', name), 'latin1'));
    if (fault) failures.push(`${name}, ${fault}`);
  }
  expect(names).toHaveLength(46);
  expect(failures).toEqual([]);
});

const TIME = '00000000-00:00:00.000';
const ORDER = '11=A|21=1|40=1|54=1|55=XYZ|60=<TIME>';
const send = (type: string, seq: number, rest = '') =>
  `I8=FIX.4.2|35=${type}|34=${seq}|49=TW|52=<TIME>|56=ISLD|${rest}`;
const hear = (type: string, seq: number, rest = '') =>
  `E8=FIX.4.2|35=${type}|34=${seq}|49=ISLD|52=${TIME}|56=TW|${rest}`;
const play = (...lines: string[]) =>
  venue.play(
    ['iCONNECT', send('A', 1, '98=0|108=30'), hear('A', 1, '98=0|108=30'), ...lines].join('\n').replaceAll('|', SOH),
  );

test('a script fails when the acceptor says something else, or stays connected', async () => {
  expect(await play(send('1', 2, '112=A'), hear('0', 2, '112=B'))).toMatch(/^line 5\n.*112=B.*\n.*112=A/);
  expect(await play(send('1', 2, '112=A'), 'eDISCONNECT')).toMatch(/expected a disconnect/);
});

test.each([
  ['0', '700=X', '58=Invalid tag number|371=700|372=0|373=0'],
  ['0', '-7=X', '58=Invalid tag number|371=-7|372=0|373=0'],
  ['0', '9416=T', '58=Invalid tag number|371=9416|372=0|373=0'],
  ['D', `${ORDER}|44=1e3`, '58=Incorrect data format for value|371=44|372=D|373=6'],
  ['D', `${ORDER}|18=1 z`, '58=Value is incorrect (out of range) for this tag|371=18|372=D|373=5'],
  ['D', `144=|${ORDER.replace('40=1', '40=z')}`, '58=Tag specified without a value|371=144|372=D|373=4'],
  ['?', '', '58=Invalid MsgType|372=?|373=11'],
])('35=%s with %s is rejected, and still counts', async (type, fields, reject) => {
  expect(
    await play(send(type, 2, fields), hear('3', 2, `45=2|${reject}`), send('1', 3, '112=A'), hear('0', 3, '112=A')),
  ).toBeUndefined();
});

test('a number that is too low ends the session, unless the message is a possible duplicate', async () => {
  const fault = await play(
    send('4', 1, '43=Y|36=9|123=Y'),
    send('0', 1, '43=Y'),
    hear('3', 2, '45=1|58=Required tag missing|371=122|372=0|373=1'),
    send('0', 1),
    hear('5', 3, '58=MsgSeqNum too low, expecting 2 but received 1'),
    'eDISCONNECT',
  );
  expect(fault).toBeUndefined();
});

test('a Resend Request is served whatever its own number', async () => {
  const gapFill = `E8=FIX.4.2|35=4|34=1|43=Y|49=ISLD|52=${TIME}|56=TW|122=${TIME}|36=2|123=Y`;
  expect(
    await play(send('2', 1, '7=1|16=0'), gapFill, send('2', 5, '7=1|16=1'), gapFill, hear('2', 2, '7=2|16=0')),
  ).toBeUndefined();
});
