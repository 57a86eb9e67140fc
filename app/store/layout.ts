const DERIVED = 'derived';

/** What a data folder holds, by name. `docs/data.md` says what each is for. */
export const IN_FOLDER = {
  database: 'console.db',
  evidence: 'evidence',
  sealed: 'sealed',
  derived: DERIVED,
  reportsStore: `${DERIVED}/reports.db`,
  surveillanceStore: `${DERIVED}/surveillance.db`,
  feesStore: `${DERIVED}/fees.db`,
  snapshot: `${DERIVED}/snapshot.json.gz`,
  captures: 'captures',
  log: 'logs/console.log',
  lock: 'console.lock',
  scratch: 'console.tmp',
  demo: 'demo',
} as const;
