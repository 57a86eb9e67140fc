// An anchor is an audit record that holds the end of every other chain. A hash of the trail therefore vouches for
// every record up to the last anchor at or before it.

import type { AuditRecord, AuditTrail } from './audit-trail.ts';
import { isChained, LOG_NAMES, LOGS, type LogName } from './chain/coverage.ts';
import { LogChain } from './chain/log-blocks.ts';
import { chainedDate, type Link, lastChange } from './chain/record-changes.ts';
import { checkStoppedState, clearStoppedState, saveStoppedState } from './chain/stopped-state.ts';
import type { Db } from './database.ts';
import { strayFiles } from './kept-files.ts';
import { checkSchema } from './schema-check.ts';

const SUBJECT = 'records';

export const PROOF_ACTIONS = {
  anchored: 'records.anchored',
  sealedAsFound: 'records.sealed-as-found',
  upgraded: 'records.upgraded',
  alterationFound: 'records.alteration-found',
  started: 'console.started',
  stopped: 'console.stopped',
} as const;

type ChainEnds = { readonly changes?: Link } & {
  readonly [Log in LogName]?: Link & { readonly dayId: number; readonly last: number };
};

interface Detail {
  readonly chains?: ChainEnds;
  /** Of a stop: the hash of the working state, and the files that were already no record. */
  readonly state?: string;
  readonly strays?: readonly string[];
  readonly faults?: readonly string[];
}

type ProofRecord = Pick<AuditRecord, 'seq' | 'time' | 'action'> & Detail;

function* proofRecords(db: Db, order: 'ASC' | 'DESC'): Generator<ProofRecord> {
  const select = db.prepare<[string], AuditRecord>(
    `SELECT * FROM audit_trail WHERE subject = ? AND json_valid(detail) ORDER BY seq ${order}`,
  );
  const actions: readonly string[] = Object.values(PROOF_ACTIONS);
  for (const { seq, time, action, detail } of select.iterate(SUBJECT)) {
    if (actions.includes(action)) yield { ...JSON.parse(detail), seq, time, action };
  }
}

function chainEnds(db: Db): ChainEnds {
  const logs = LOG_NAMES.flatMap((log) => {
    const block = LogChain.of(db, log).lastBlock;
    return block ? [[log, { id: block.id, dayId: block.dayId, last: block.last, hash: block.hash }]] : [];
  });
  return { changes: lastChange(db), ...Object.fromEntries(logs) };
}

export function anchor(db: Db, audit: AuditTrail, action: string, detail: Readonly<Record<string, unknown>>): void {
  for (const log of LOG_NAMES) LogChain.of(db, log).endBlock();
  audit.record({ actor: 'system', action, subject: SUBJECT, detail: { ...detail, chains: chainEnds(db) } });
}

/** The last anchor at or before record `seq`. */
export function lastAnchor(db: Db, seq = Number.POSITIVE_INFINITY): ProofRecord | undefined {
  return proofRecords(db, 'DESC').find((record) => record.chains && record.seq <= seq);
}

export function hasUnanchored(db: Db): boolean {
  return JSON.stringify(lastAnchor(db)?.chains) !== JSON.stringify(chainEnds(db));
}

export function recordStop(db: Db, audit: AuditTrail): void {
  anchor(db, audit, PROOF_ACTIONS.stopped, { state: saveStoppedState(db), strays: strayFiles(db) });
}

/** `faults` are from `checkSinceStop`. The run will erase their traces, so the trail keeps them. */
export function recordStart(db: Db, audit: AuditTrail, faults: readonly string[]): void {
  const [last] = proofRecords(db, 'DESC');
  const record = (action: string, detail: Record<string, unknown>): void =>
    audit.record({ actor: 'system', action, subject: SUBJECT, detail });
  if (faults.length > 0) record(PROOF_ACTIONS.alterationFound, { faults });
  const isUpgrading = last?.action === PROOF_ACTIONS.upgraded || last?.action === PROOF_ACTIONS.sealedAsFound;
  if (last && !isUpgrading) record(PROOF_ACTIONS.started, { afterCleanStop: last.action === PROOF_ACTIONS.stopped });
  clearStoppedState(db);
}

/** The quick checks of what a start would otherwise take in as its own. */
export function checkSinceStop(db: Db): string[] {
  const [last] = proofRecords(db, 'DESC');
  const stop = last?.action === PROOF_ACTIONS.stopped ? last : undefined;
  // A trigger that someone planted would write as the console does. The rest needs the tables to be as expected.
  const schemaFaults = checkSchema(db);
  if (schemaFaults.length > 0) return schemaFaults;
  const faults = checkStoppedState(db, stop?.state);
  if (!stop) return faults;
  for (const path of new Set(strayFiles(db)).difference(new Set(stop.strays))) {
    faults.push(`The file ${path} has been added outside the console.`);
  }
  const isLast = db.prepare('SELECT 1 FROM audit_trail WHERE seq > ?').get(stop.seq) === undefined;
  if (isLast && hasUnanchored(db)) faults.push('The chains of records no longer end where the last stop left them.');
  return faults;
}

export function checkAnchors(db: Db): string[] {
  if (!isChained(db)) {
    return lastAnchor(db) ? ['The audit trail anchors a chain of records, and record_changes has been removed.'] : [];
  }
  const faults: string[] = [];
  const holds = (table: string) => {
    const select = db.prepare(`SELECT 1 FROM ${table} WHERE id = ? AND hash = ?`);
    return (link: Link | undefined): boolean => !link || select.get(link.id, link.hash) !== undefined;
  };
  const [holdsChange, holdsBlock] = [holds('record_changes'), holds('log_blocks')];
  // One rewritten link spoils every later anchor, so only the first is named.
  const broken = new Map<string, string>();
  for (const { seq, time, chains, faults: found } of proofRecords(db, 'ASC')) {
    for (const fault of found ?? [])
      faults.push(`Found at the start of ${time.slice(0, 19).replace('T', ' ')}: ${fault}`);
    const lost = (what: string): string => `Audit record ${seq} vouches for ${what}, since removed or rewritten.`;
    if (!broken.has('changes') && !holdsChange(chains?.changes)) broken.set('changes', lost('links of record_changes'));
    for (const log of LOG_NAMES) {
      const end = chains?.[log];
      if (!end || broken.has(log) || holdsBlock(end)) continue;
      const { title, noun } = LOGS[log];
      broken.set(log, lost(`${title} up to ${noun.toLowerCase()} ${end.last} of ${chainedDate(db, end.dayId)}`));
    }
  }
  return [...faults, ...broken.values()];
}
