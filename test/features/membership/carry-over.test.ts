import { expect, test } from 'vitest';
import { toXlsx } from '../../../app/formats/tables/export.ts';
import { verifyDatabase } from '../../../app/main/records/verify-folder.ts';
import { startMembership } from './support.ts';

const EXISTING = { mpid: 'ACME', venue: 'BYX', status: 'approved', since: '2014-03-17' };
const HEADER = 'MPID,Name,CRD,Venue,Status,Effective Date,Principal';

async function start() {
  const office = await startMembership();
  const { reviewer, upload } = office;
  return {
    ...office,
    carry: (more = {}) => reviewer('carryOver', { ...EXISTING, ...more }),
    roster: async (day: string) =>
      (await reviewer('roster', { day })).map(
        ({ mpid, venue, status, since, principal }) =>
          `${mpid} ${venue} ${status} ${since}${principal ? ' principal' : ''}`,
      ),
    async preview(content: string | Uint8Array, more = {}, name = 'rmos.csv') {
      const source = { file: await upload(name, content), carryOver: true, ...more };
      const plan = await reviewer('previewImport', source);
      return { ...plan, confirm: (as = reviewer) => as('importMembers', { ...source, fingerprint: plan.fingerprint }) };
    },
  };
}

test('a status is carried over with its date and no notice, and the engine follows', async () => {
  const { carry, file, retailOrder, reviewer, disqualify, roster, context } = await start();
  await expect(carry({ since: '2026-11-21' })).rejects.toThrow('today is 2026-11-20');
  await carry({ principal: true });
  expect(await retailOrder({ capacity: 'principal' })).toBe('accepted');
  expect(await file()).toMatchObject({ decisions: [{ kind: 'carry-over' }], applications: [], documents: [] });
  expect(await reviewer('tasks')).toEqual([]);
  await expect(reviewer('removeMember', EXISTING)).rejects.toThrow('must be kept');
  await disqualify();
  await expect(carry()).rejects.toThrow('made in the console');
  expect([await roster('2014-03-16'), await roster('2026-11-19'), await roster('2026-11-20')]).toEqual([
    [],
    ['ACME BYX approved 2014-03-17 principal'],
    ['ACME BYX disqualified 2026-11-20'],
  ]);
  expect(verifyDatabase(context.db.name).faults).toEqual([]);
});

test('the same status again corrects its date, and a carried disqualification keeps its waiting period', async () => {
  const { carry, roster, apply, retailOrder, setDay } = await start();
  await carry();
  await carry({ since: '2016-05-02' });
  expect([await roster('2015-01-01'), await roster('2017-01-01')]).toEqual([[], ['ACME BYX approved 2016-05-02']]);
  await expect(carry({ status: 'disqualified', since: '2015-01-05' })).rejects.toThrow('oldest first');
  await carry({ status: 'disqualified', since: '2026-10-01' });
  expect(await retailOrder()).toBe('not-rmo');
  await expect(apply()).rejects.toThrow('may reapply on BYX from 2026-12-30');
  setDay('2026-11-23');
  await expect(carry({ since: '2026-11-23' })).rejects.toThrow('must be made in the console');
});

test('a roster is imported only when a reviewer asks, and its export imports as no change', async () => {
  const { preview, roster, by, reviewer, download } = await start();
  const list = [
    HEADER,
    'BETA,Beta,2,Cboe BYX and EDGX,Active,3/17/2014,Y',
    'BETA,Beta,2,EDGX,Withdrew,1/2/2020,',
    'GAMA,Gamma,3,N/A,,,',
  ].join('\n');
  expect((await preview(list, { carryOver: undefined })).rows.flatMap(({ statuses }) => statuses)).toEqual([]);
  const { confirm } = await preview(list);
  await expect(confirm(by('administrator'))).rejects.toThrow('Only a reviewer');
  expect(await confirm()).toBe(2);
  expect(await roster('2026-11-20')).toEqual([
    'BETA BYX approved 2014-03-17 principal',
    'BETA EDGX withdrawn 2020-01-02',
  ]);
  for (const again of [list, download(await reviewer('exportRoster', { day: '2019-12-31' }))])
    expect(new Set((await preview(again)).rows.map(({ effect }) => effect))).toEqual(new Set(['none']));
});

test('every doubtful status is a bad row', async () => {
  const { preview } = await start();
  const cells = [
    'NYSE Arca,approved,2014-03-17,',
    'BYX,pending,2014-03-17,',
    'BYX,approved,,',
    'BYX,approved,01/02/2015,',
    'BYX,withdrawn,2014-03-17,yes',
    'BYX,approved,2030-01-01,',
  ];
  const list = [HEADER, ...cells.map((each, at) => `M${at},Firm,${at + 1},${each}`)].join('\n');
  expect((await preview(list)).rows.map(({ effect, note }) => effect === 'fault' && note)).toEqual(
    ['not among', 'not one of', 'is missing', 'ambiguous', 'Only an approved', 'today is'].map((text) =>
      expect.stringContaining(text),
    ),
  );
  expect((await preview(list, { dateOrder: 'dmy' })).rows[3].note).toBe('BYX: approved since 2015-02-01.');
  const twice = await preview(`${HEADER}\nB,B,2,BYX,approved,2014-03-17,\nB,B,2,BYX,approved,2015-03-17,`);
  expect(twice.rows[1].note).toContain('disagrees');
});

test('a workbook with no Status column is a list of approvals, and says so', async () => {
  const { preview } = await start();
  const row = { mpid: 'BETA', name: 'Beta', crd: 2, exchange: 'BYX', 'date approved': '2014-03-17' };
  const workbook = await toXlsx([{ name: 'RMOs', columns: Object.keys(row).map((key) => ({ key })), rows: [row] }]);
  expect(await preview(workbook, {}, 'rmos.xlsx')).toMatchObject({
    rows: [{ note: 'BYX: approved since 2014-03-17.' }],
    warnings: ['rmos.xlsx has no Status column, so each date is read as an approval.'],
  });
});

test('totals, placeholders and several emails are read as people write them, and no warning shows a path', async () => {
  const { preview } = await start();
  const { rows, warnings } = await preview(
    [
      'MPID,Name,CRD,Contact,Email,Notes',
      'TOTL,Total Securities,1,N/A,N/A,',
      'BETA,Beta,2,One,"one@beta.example; Two <two@beta.example>",',
      'GAMA,Gamma,3,,a@gamma.example / b@gamma.example,',
      ',Total Brokers,4,,,',
      'Total,3 firms,,,,',
      ',Total members: 3,,,,',
    ].join('\n'),
  );
  expect(rows.map(({ effect, profile }) => [effect, ...profile.contacts.map(({ email }) => email)])).toEqual([
    ['add'],
    ['add', 'one@beta.example', 'two@beta.example'],
    ['add', 'a@gamma.example', 'b@gamma.example'],
    ['fault'],
  ]);
  expect(warnings.map((warning) => warning.split(':')[0])).toEqual([
    'rmos.csv, line 1',
    'rmos.csv, line 6',
    'rmos.csv, line 7',
  ]);
  await expect(preview('Nothing,Useful\n')).rejects.toThrow(/^rmos\.csv: no header/);
});
