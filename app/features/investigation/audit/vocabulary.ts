export const FINDING_TITLES = {
  'wrong-price': 'Wrong price',
  'wrong-counterparty': 'Wrong counterparty',
  'no-improvement': 'RPI without improvement',
  'trade-through': 'Trade-through',
  'non-rmo': 'Retail from a non-RMO',
  'wrong-rli': 'Wrong RLI',
  'missing-fill': 'Missing fill',
  'unexpected-fill': 'Unexpected fill',
  'wrong-acceptance': 'Wrongly accepted',
  'wrong-rejection': 'Wrongly rejected',
  'unexpected-cancel': 'Unexpected cancel',
  'other-events': 'Other events',
} as const;

export type FindingKind = keyof typeof FINDING_TITLES;

/** One place where what the venue recorded is not what the rules give. */
export interface Finding {
  readonly seq: number;
  readonly time: string | null;
  readonly kind: FindingKind;
  readonly symbol?: string;
  readonly order?: string;
  /** What the record shows, and what the rules give, in sentences. */
  readonly text: string;
  readonly file: string;
  readonly line: number;
  /** Why missing data, and not the venue, may be the cause. */
  readonly doubts: string[];
  /** The step of an earlier divergence that may be the only cause of this one. */
  readonly follows?: number;
}

/** A trade that could be held only against the quotes. */
export interface UncheckedTrade {
  readonly seq: number;
  readonly time: string | null;
  readonly symbol: string;
  /** The trade, as a phrase. */
  readonly text: string;
  /** Which of its orders the files lack, as a sentence. */
  readonly lack: string;
  readonly file: string;
  readonly line: number;
}

/** What the files record. Only that is audited. */
export interface Coverage {
  readonly executions: boolean;
  readonly rli: boolean;
}

export interface AuditSummary extends Coverage {
  /** Recorded trades that were held against the rules. */
  readonly tradesCompared: number;
  readonly findings: number;
  /** How many of them follow from an earlier one. */
  readonly echoes: number;
  /** Trades with an order that the files lack. They are not among those compared. */
  readonly tradesUnchecked?: number;
  /** What the reading of the files left out, as a sentence. */
  readonly leftOut?: string;
  /** A warning of the symbols that have orders and no quotes. */
  readonly unquoted?: string;
}

const count = (n: number, what: string): string => `${n.toLocaleString('en-US')} ${what}${n === 1 ? '' : 's'}`;

/** The result in a few sentences, with whatever kept it from being whole. */
export function verdictOf(summary: AuditSummary): string {
  return [resultOf(summary), ...limitsOf(summary)].join(' ');
}

export function limitsOf({ tradesUnchecked, leftOut, unquoted }: AuditSummary): string[] {
  const unchecked =
    tradesUnchecked &&
    `For ${count(tradesUnchecked, 'trade')} the files lack an order, so only the price could be checked, against the quotes.`;
  return [unchecked, leftOut, unquoted].filter((text) => typeof text === 'string');
}

function resultOf({
  leftOut,
  executions,
  rli,
  tradesCompared: inFull,
  tradesUnchecked = 0,
  findings,
  echoes,
}: AuditSummary): string {
  const tradesCompared = inFull + tradesUnchecked;
  const none = leftOut ? 'Nothing that the venue recorded could be read' : 'The files record no executions';
  if (!executions && !rli) return `${none}, so there is nothing to hold against the rules.`;
  const compared = executions ? `${count(tradesCompared, 'recorded trade')}${rli ? ' and the RLI' : ''}` : 'the RLI';
  const result = findings === 0 ? 'No divergence from the rules' : `${count(findings, 'divergence')} from the rules`;
  const echoed = echoes > 0 ? ` ${echoes.toLocaleString('en-US')} may only follow from an earlier one.` : '';
  const unchecked =
    rli && executions ? '' : ` The files do not record ${rli ? 'executions' : 'the RLI'}, which went unchecked.`;
  const isPervasive = findings >= 20 && findings * 10 >= tradesCompared;
  const advice = isPervasive
    ? ' So many may mean that the venue ran under another rulebook, or that a file is missing.'
    : '';
  return `${result} in ${compared}.${echoed}${advice}${unchecked}`;
}
