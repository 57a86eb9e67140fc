import { expect, test } from 'vitest';
import { verifyDatabase } from '../../../app/main/records/verify-folder.ts';
import { DEMO_RMOS } from '../../../app/venue/demo-members.ts';
import { startHost } from '../../support/host.ts';

test.each(['2026-11-20T10:00:00-05:00', '2027-01-03T00:01:00-05:00'])(
  'the demo at %s has a case in every state',
  async (time) => {
    const { as, context } = await startHost({ mode: 'demo', time });
    const read = as('read-only');
    const members = await read('membership.members');
    const files = await Promise.all(members.map(({ mpid }) => read('membership.file', { mpid })));
    const states = (list: string, key = 'status') =>
      [...new Set(files.flatMap((file) => file[list].map((row) => row[key])))].sort().join(' ');

    expect(states('applications')).toBe('approved closed disapproved in-review waiting');
    expect(states('decisions')).toBe('approved disapproved disqualified withdrawn');
    expect(states('disqualifications')).toBe('draft issued');
    expect(states('appeals')).toBe('modified overturned pending upheld withdrawn');
    expect(states('customers', 'state')).toBe('current due overdue');
    expect(states('decisions', 'kind')).toContain('carry-over');
    expect(states('referrals')).toBe('approved pending');
    expect(
      files.flatMap(({ appeals }) => appeals.flatMap(({ votes }) => votes)).filter(({ isDissent }) => isDissent),
    ).toHaveLength(1);
    expect(files.some(({ applications }) => applications.some(({ firmMatters }) => firmMatters.length > 0))).toBe(true);
    const tasks = await read('membership.tasks');
    expect(
      tasks
        .filter(({ about }) => /notice|letter|referral|records/.test(about))
        .map(({ mpid }) => mpid)
        .sort(),
    ).toEqual(['DENY', 'RETL', 'SECO']);
    for (const { mpid, standings } of members) {
      expect([mpid, context.venue.engine.rmo(mpid)?.status === 'approved']).toEqual([
        mpid,
        standings.BYX.status === 'approved',
      ]);
    }
    const everywhere = members.filter(({ standings }) =>
      Object.values(standings).every(({ status }) => status === 'approved'),
    );
    expect(everywhere.map(({ mpid }) => mpid)).toEqual(DEMO_RMOS.map(({ mpid }) => mpid).sort());
    expect(verifyDatabase(context.db.name).faults).toEqual([]);
  },
);
