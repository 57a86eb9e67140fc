import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { episodesOf } from '../../../renderer/alerts/episodes.ts';
import { startHost } from '../../support/host.ts';
import { journalize } from '../reports/worked-session.ts';
import { at, metronome, OPENING, ragged, rejects, retail, times } from './planted.ts';

const WORKERS = ['desk', 'reviewer', 'cro'];
const OTHERS = ['coo', 'officer1', 'administrator', 'read-only'];

/** ACME has one alert for regular spacing and one for bursts, and another member has one for rejects. */
async function withAlerts(bursts = 1) {
  const host = await startHost();
  const repeated = times(bursts, (nth) => times(40, (n) => retail(at(60_000 * (nth + 2) + ragged(n, 20)))));
  await journalize(host, [...OPENING, ...metronome(20), ...repeated, ...rejects(9, { member: 'NOPE' }, 600_000)]);
  const as = (username) => (method, input?) => host.as(username)(`surveillance.${method}`, input);
  await as('desk')('catchUp');
  const ids = (await as('desk')('alerts', {})).map(({ id }) => id).sort();
  return { host, as, ids, desk: as('desk') };
}

test('severity goes by kind, and rises when a pattern recurs', async () => {
  const severities = async (bursts, question = {}) => {
    const alerts = await (await withAlerts(bursts)).desk('alerts', question);
    return Object.fromEntries(alerts.map(({ kind, severity }) => [kind, severity]));
  };
  expect(await severities(2)).toEqual({ 'regular-spacing': 'high', burst: 'medium', rejects: 'low' });
  expect(await severities(3, { severity: 'high' })).toEqual({ 'regular-spacing': 'high', burst: 'high' });
});

test('the picture draws each burst to its own scale', async () => {
  const { desk } = await withAlerts(2);
  const [{ id }] = await desk('alerts', { kind: 'burst' });
  const episodes = episodesOf((await desk('alert', { id })).evidence);
  expect(episodes.map(({ marks }) => marks.length)).toEqual([40, 40]);
  expect(episodes[1].marks[0]).toMatchObject({ line: 40, afterMs: 0, side: 'buy' });
  expect(episodes[1].lengthMs).toBeLessThanOrEqual(1_000);
  expect(episodesOf([{ text: 'No time.' }])).toEqual([]);
});

test('notes and actions on several alerts are for those who work alerts', async () => {
  const { as, ids } = await withAlerts();
  const steps = [
    ['addNote', { note: 'Asked the firm.' }],
    ['assign', { assignee: 'cro' }],
    ['dismiss', { reason: 'A test.' }],
    ['reopen', { reason: 'It was not.' }],
  ];
  for (const [method, input] of steps) {
    for (const other of OTHERS) await expect(as(other)(method, { ids, ...input })).rejects.toThrow('This needs the');
  }
  for (const worker of WORKERS) for (const [method, input] of steps) await as(worker)(method, { ids, ...input });
  for (const id of ids) {
    const { notes, assignee } = await as('read-only')('alert', { id });
    expect([assignee, ...notes.map(({ author }) => author)]).toEqual(['cro', ...WORKERS]);
  }
});

test('an action on several alerts changes all of them or none', async () => {
  const { host, desk, ids } = await withAlerts();
  await desk('dismiss', { id: 3, reason: 'First.' });
  await expect(desk('dismiss', { ids, reason: 'All.' })).rejects.toThrow('Alert 3 is dismissed');
  await expect(desk('addNote', { ids: [1, 99], note: 'Hm.' })).rejects.toThrow('There is no alert 99.');
  await expect(desk('dismiss', { reason: 'Which?' })).rejects.toThrow('Choose an alert');
  await expect(desk('dismiss', { ids: Array(201).fill(1), reason: 'Many.' })).rejects.toThrow('up to 200');
  expect(await desk('alerts', { state: 'open' })).toHaveLength(2);
  expect(host.context.audit.about('alert:1').map(({ action }) => action)).toEqual(['alert.raised']);
});

test("what waits for an operator is the open alerts that are theirs or no one's", async () => {
  const { as, desk } = await withAlerts();
  await desk('assign', { id: 1, assignee: 'cro' });
  await desk('dismiss', { id: 2, reason: 'A test.' });
  const waiting = await Promise.all([...WORKERS, ...OTHERS].map((username) => as(username)('waiting')));
  expect(waiting).toEqual([1, 1, 2, 0, 0, 0, 0]);
});

test('an export holds the alerts that were asked for, with their notes as text', async () => {
  const { host, as, desk } = await withAlerts();
  const [{ id }] = await desk('alerts', { kind: 'burst' });
  await desk('addNote', { id, note: 'Called, "no answer".' });
  await desk('dismiss', { id, reason: '=1+1' });
  const csv = async (question) => String(host.download(await as('read-only')('export', question)));
  const one = await csv({ ids: [id] });
  expect(one).toMatch(/,medium,Burst of orders,BYX,ACME,.*,dismissed,,'=1\+1,".* desk: Called, ""no answer""\."\n$/);
  expect(await csv({ state: 'dismissed' })).toBe(one);
  expect((await csv({})).trim().split('\n')).toHaveLength(4);
});

test("a member's alerts are among the tasks and in its archive", async () => {
  const { host, desk, ids } = await withAlerts();
  const reviewer = host.as('reviewer');
  await reviewer('membership.addMember', { mpid: 'ACME', name: 'Acme Example', crd: '1234', contacts: [] });
  expect(await reviewer('membership.tasks')).toMatchObject([
    { about: 'alert', mpid: 'ACME', text: '2 open alerts, 1 of high severity' },
  ]);
  await desk('dismiss', { ids, reason: 'A savings plan.' });
  expect(await reviewer('membership.tasks')).toEqual([]);

  const archive = unzipSync(host.download(await reviewer('membership.exportFile', { mpid: 'ACME' })));
  const names = Object.keys(archive).filter((name) => name.startsWith('alerts'));
  expect(names).toHaveLength(3);
  for (const name of names) {
    expect(strFromU8(archive[name])).toContain('A savings plan.');
    expect(strFromU8(archive.SHA256SUMS)).toContain(name);
  }
  expect(JSON.parse(strFromU8(archive['alerts/1.json']))).toMatchObject({
    evidence: { length: 20 },
    history: { length: 2 },
  });
});
