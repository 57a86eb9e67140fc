import fc from 'fast-check';
import { expect, test } from 'vitest';
import { commandSchema } from '../../app/protocol/command-schema.ts';
import { symbolOf } from '../../app/protocol/orders/commands.ts';
import { canonicalSymbol, formerSpellings } from '../../app/protocol/symbology.ts';

// Nasdaq's Ticker Symbol Convention: CQS, CMS and Nasdaq.
const SUFFIXES = `p PR -, pA PRA -A, pC PRC -C, pW PRW -W, /A A .A, /B B .B, /W W .W, p/WD PRWD -$, /WD WD $, /WS WS +,
  /WS/A WSA +A, /CL CL *, /A/CL ACL .A*, p/CL PRCL -*, pA/CL PRACL -A*, pAw PRAWI -A#, /EC EC !, /PP PP @, /CV CV %,
  /CV/CL CVCL %*, /A/CV ACV .A%, pA/CV PRACV -A%, pA/WD PRAWD -A$, r RT ^, /U U =, w WI #, rw RTWI ^#, pw PRWI -#,
  /Aw AWI .A#, /WSw WSWI +#, /TEST TEST ~`
  .split(/,\s+/)
  .map((row) => row.split(' '));

test.each(SUFFIXES)('BC%s, BC %s and BC%s meet', (cqs, cms, nasdaq) => {
  const whole = [cqs, cqs.replaceAll('/', '.'), ` ${cms}`, `.${cms}`, nasdaq].map((each) =>
    canonicalSymbol(`BC${each}`),
  );
  const apart = [cqs, cms, nasdaq].map((SymbolSfx) => symbolOf({ Symbol: 'BC', SymbolSfx }));
  expect(new Set([...whole, ...apart])).toEqual(new Set([`BC${nasdaq}`]));
});

test.each([
  ['xyz', 'XYZ'],
  [' Xyz ', 'XYZ'],
  ['bcpc', 'BCPC'],
  ['BCPC', 'BCPC'],
  ['brk b', 'BRK.B'],
  ['BRK.b', 'BRK.B'],
  ['BAC.PR.L', 'BAC-L'],
  ['BAC$L', 'BAC-L'],
  ['RY.TO', 'RY.TO'],
  ['BTC/USD', 'BTC/USD'],
])('%j is %s', (written, symbol) => {
  expect(canonicalSymbol(written)).toBe(symbol);
  expect(commandSchema.parse({ type: 'quote', symbol: written })).toEqual({ type: 'quote', symbol });
});

test('a canonical symbol reads as itself', () => {
  const written = fc
    .string({ unit: fc.constantFrom(...'ABCLPRSUWIprw ./-+$'), maxLength: 8 })
    .map((text) => canonicalSymbol(text));
  fc.assert(
    fc.property(written, (symbol) => canonicalSymbol(symbol) === symbol),
    { seed: 1, numRuns: 5_000 },
  );
});

test('a former spelling stands in only where the canonical one has no book', () => {
  expect([...formerSpellings(['ABC', 'BC.PRC', 'xyz', 'XYZ'])]).toEqual([['BC-C', 'BC.PRC']]);
});
