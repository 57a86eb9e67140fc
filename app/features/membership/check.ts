import type { Db } from '../../store/database.ts';
import { openRecords } from './records/records.ts';

interface Audited {
  readonly id: number;
  readonly actor: string;
  readonly detail: string;
}

/** A `Check` that every decision, and so every member's status, still reads as the audit trail recorded it. */
export function checkDecisions(db: Db): string[] {
  const records = db.prepare<[], Audited>(
    `SELECT detail ->> 'decision' AS id, actor, detail FROM audit_trail
     WHERE subject LIKE 'member:%' AND json_valid(detail) AND id IS NOT NULL AND detail ->> 'status' IS NOT NULL`,
  );
  const unchecked = new Map(records.all().map((record) => [record.id, record]));
  const faults: string[] = [];
  for (const { id, ...decision } of openRecords(db).decisions.all()) {
    const record = unchecked.get(id);
    unchecked.delete(id);
    const audited = record && { ...JSON.parse(record.detail), decidedBy: record.actor };
    const altered = Object.entries(decision).some(([field, value]) => audited?.[field] !== value);
    if (altered) faults.push(`Decision ${id} on ${decision.mpid} does not match the audit trail.`);
  }
  return [...faults, ...unchecked.keys().map((id) => `Decision ${id} has been removed.`)];
}
