import { expect, test } from 'vitest';
import { readRoster } from '../../../app/features/membership/roster/read.ts';
import { toXlsx } from '../../../app/formats/tables/export.ts';
import { ACME, startMembership } from './support.ts';

async function startImport(content: string | Uint8Array, name = 'members.csv') {
  const office = await startMembership();
  const file = await office.upload(name, content);
  const { rows, fingerprint } = await office.reviewer('previewImport', { file });
  return { ...office, rows, confirm: () => office.reviewer('importMembers', { file, fingerprint }) };
}

test('a preview changes nothing, and an import adds members, contacts and details', async () => {
  const { rows, confirm, reviewer } = await startImport(
    [
      'Firm Name,MPID,CRD #,Contact,E-mail',
      'Beta Example,beta,00042,One,one@beta.example',
      'Beta Example,BETA,42,Two,',
      'Acme Renamed,ACME,12345,,',
    ].join('\n'),
  );
  expect(rows.map(({ line, effect, note }) => [line, effect, note])).toEqual([
    [2, 'add', ''],
    [3, 'change', 'Adds or updates a contact.'],
    [4, 'change', 'The name was "Acme Example Securities".'],
  ]);
  expect(await reviewer('members')).toMatchObject([ACME]);
  expect(await confirm()).toBe(2);
  expect(await reviewer('members')).toMatchObject([
    { mpid: 'ACME', name: 'Acme Renamed' },
    { mpid: 'BETA', crd: '42', contacts: [{ name: 'One', email: 'one@beta.example' }, { name: 'Two' }] },
  ]);
});

test('a name that wraps in its cell is joined, an address keeps its lines, and an unprintable name is a bad row', async () => {
  const { rows } = await startImport(
    'MPID,Name,CRD,Address\nBETA,"Beta \r\n Example\tLLC",2,"1 Example St\nTown"\nBELL,Bell\x1b[2J,3,\n',
  );
  expect(rows).toMatchObject([
    { effect: 'add', profile: { name: 'Beta Example LLC', address: '1 Example St\nTown' } },
    { effect: 'fault', note: "Retype the firm's name, which holds an unprintable character." },
  ]);
});

test('every bad row is named, and nothing is imported', async () => {
  const { rows, confirm, reviewer } = await startImport(
    ['MPID,Name,CRD', 'GOOD,Good,1', 'B D,Bad,2', 'NONE,,x', 'GOOD,Other,1', 'GOOD,Good,1', 'ACME,Impostor,9'].join(
      '\n',
    ),
  );
  expect(rows.filter(({ effect }) => effect === 'fault').map(({ line, note }) => `${line} ${note}`)).toEqual([
    '3 An MPID is up to eight letters or digits, usually four letters.',
    "4 Give the firm's name. A CRD number is up to nine digits.",
    '5 GOOD is also on line 2, with another name.',
    '6 GOOD repeats line 2.',
    '7 ACME already belongs to Acme Example Securities, CRD 12345.',
  ]);
  await expect(confirm()).rejects.toThrow(/members\.csv, line 3: .* Nothing was imported\./);
  expect(await reviewer('members')).toHaveLength(1);
});

test('a workbook is read, and is refused if the members changed after its preview', async () => {
  const columns = ['mpid', 'name', 'crd'].map((key) => ({ key }));
  const workbook = await toXlsx([{ name: 'Members', columns, rows: [{ mpid: 'BETA', name: 'Βήτα', crd: 123_456 }] }]);
  const { rows, confirm, reviewer } = await startImport(workbook, 'members.xlsx');
  expect(rows).toMatchObject([{ effect: 'add', profile: { name: 'Βήτα', crd: '123456' } }]);
  await reviewer('addMember', { mpid: 'BETA', name: 'Beta', crd: '123456' });
  await expect(confirm()).rejects.toThrow('changed since the preview');
});

test('an export keeps a formula as text, and imports again as no change', async () => {
  const { reviewer, download } = await startMembership();
  const contacts = [{ name: '@home', phone: '+1 212 555 0100' }, { name: '<img src=x>' }];
  await reviewer('updateMember', { ...ACME, name: '=1+1', address: 'Line one\nLine two', contacts });
  const file = await reviewer('exportMembers');
  expect(download(file).toString()).toContain(`ACME,'=1+1,,12345,"Line one\nLine two",'@home,,,'+1 212 555 0100,`);
  expect((await reviewer('previewImport', { file })).rows.map(({ effect }) => effect)).toEqual(['none', 'none']);
});

test('a CRD number survives a spreadsheet, and a file with no members says why', async () => {
  const { upload, context } = await startMembership();
  const read = async (text: string) => readRoster({ path: context.files.pathOf(await upload('list.csv', text)) });
  const { rows } = await read(
    `MPID;Name;CRD\n${['12,345', '12.345', '12 345,00', '12345.0', '12.5'].map((crd) => `A;B;${crd}`).join('\n')}`,
  );
  expect(rows.map(({ profile, fault }) => (fault ? 'bad' : profile.crd))).toEqual([...Array(4).fill('12345'), 'bad']);
  await expect(read('MPID,Name,CRD\n')).rejects.toThrow('no members');
  await expect(read('MPID,Name\nA,B\n')).rejects.toThrow('It needs columns named mpid, name, crd');
});

test('an import that is interrupted holds off other edits, and finishes at the next start', async () => {
  const host = await startMembership();
  const mpids = Array.from(
    { length: 120 },
    (_, at) => `M${String.fromCharCode(65 + (at % 26), 65 + Math.floor(at / 26))}X`,
  );
  const file = await host.upload(
    'list.csv',
    `MPID,Name,CRD\n${mpids.map((mpid, at) => `${mpid},Firm ${at},${at + 1}\n`).join('')}`,
  );
  const { fingerprint } = await host.reviewer('previewImport', { file });
  host.context.db.exec(`CREATE TEMP TRIGGER fail BEFORE INSERT ON members WHEN new.mpid = '${mpids[70]}'
    BEGIN SELECT raise(ABORT, 'no room'); END`);
  await expect(host.reviewer('importMembers', { file, fingerprint })).rejects.toThrow('will finish at the next start');
  await expect(host.reviewer('removeMember', { mpid: 'ACME' })).rejects.toThrow('import is unfinished');
  const { dataDir } = host.context;
  await host.close();

  const again = await startMembership({ dataDir });
  expect(await again.reviewer('members')).toHaveLength(121);
  expect(again.context.audit.about('members')).toHaveLength(1);
  await again.reviewer('removeMember', { mpid: 'ACME' });
});
