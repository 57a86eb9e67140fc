// A security with a suffix has three usual spellings. The console's own is Nasdaq's, which PITCH carries too: it is
// the shortest, and unlike CQS's it survives being put in capitals.
//
//              CMS      CQS       Nasdaq
//   class      BRK B    BRK/B     BRK.B
//   preferred  BC PRC   BCpC      BC-C
//   warrants   AIG WS   AIG/WS    AIG+

const PLAIN = /^[A-Z\d]+$/;
/** Only its small letters tell `BCpC`, a preferred share of BC, from `BCPC`. */
const CQS = /^([A-Z\d]+)(?:p([A-Z]?)|(r))?((?:[./][A-Z]+)*)(w?)$/;
/** CMS, and CQS with no small letter. Vendors write the space and the stroke as a point. */
const SEPARATED = /^([A-Z\d]+)((?:(?: +|[./])[A-Z]+)+)$/;
/** A preferred share in Nasdaq's symbol directory and trade reports. */
const ACT_PREFERRED = /^([A-Z\d]+)\$([A-Z])$/;
const CMS_SUFFIX = /^(?:(PR|WS|RT|U|EC|PP|TEST)|(PR|WS|)([A-Z]))??(CV)?(CL)?(WI|WD)?$/;

const NASDAQ_MARKS: Readonly<Record<string, string>> = {
  '': '.',
  PR: '-',
  WS: '+',
  RT: '^',
  U: '=',
  EC: '!',
  PP: '@',
  TEST: '~',
  CV: '%',
  CL: '*',
  WI: '#',
  WD: '$',
};

/**
 * The console's spelling of a symbol, however it was written. `suffix` is one that came in a field of its own, such as
 * FIX's SymbolSfx. What is in no known symbology is only put in capitals.
 */
export function canonicalSymbol(text: string, suffix = ''): string {
  if (suffix === '' && PLAIN.test(text)) return text;
  const written = joined(text.trim(), suffix.trim()).normalize('NFKC');
  const capitals = written.toUpperCase();
  return fromCqs(written) ?? fromCms(capitals) ?? capitals.replace(ACT_PREFERRED, '$1-$2');
}

/** Whether a canonical symbol looks like a security's. One that does not is more likely a slip. */
export function isUsualSymbol(symbol: string): boolean {
  return /^[A-Z\d]+([ ./+-][A-Z\d]+)*[-+=^!@~]?[%*#$]*$/.test(symbol);
}

/** Whether it has small letters that mean nothing, as when a person types `xyz`. */
export function isMiscased(text: string): boolean {
  return text !== text.toUpperCase() && fromCqs(text) === undefined;
}

/** What to look for in stored history, which an earlier version may have written as it was typed. */
export function storedSpellings(text: string): [asTyped: string, canonical: string] {
  return [text, canonicalSymbol(text)];
}

/** For each symbol that an earlier version stored in another spelling, that spelling. */
export function formerSpellings(stored: readonly string[]): Map<string, string> {
  const known = new Set(stored);
  return new Map(stored.flatMap((each) => (known.has(canonicalSymbol(each)) ? [] : [[canonicalSymbol(each), each]])));
}

function joined(root: string, suffix: string): string {
  const needsNoPoint = /^($|[^A-Za-z\d]|(p[A-Z]?|r)?w?(\/|$))/.test(suffix);
  return needsNoPoint ? root + suffix : `${root}.${suffix}`;
}

function fromCqs(text: string): string | undefined {
  const [, root, series, rights, rest = '', whenIssued] = CQS.exec(text) ?? [];
  if (root === undefined) return undefined;
  const kind = series === undefined ? (rights ? 'RT' : '') : `PR${series}`;
  return withCmsSuffix(root, kind + rest + (whenIssued ? 'WI' : ''));
}

function fromCms(text: string): string | undefined {
  const [, root, suffix = ''] = SEPARATED.exec(text) ?? [];
  return root && withCmsSuffix(root, suffix);
}

function withCmsSuffix(root: string, suffix: string): string | undefined {
  const parts = CMS_SUFFIX.exec(suffix.replace(/[ ./]/g, ''));
  if (!parts) return undefined;
  const [, kind, kindOfSeries, series = '', ...states] = parts;
  const mark = (word: string | undefined): string => (word === undefined ? '' : (NASDAQ_MARKS[word] as string));
  return root + mark(kind ?? kindOfSeries) + series + states.map(mark).join('');
}
