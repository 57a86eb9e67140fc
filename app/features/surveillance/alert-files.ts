// Alerts as files to hand to someone else. These run on worker threads.
import { writeFileSync } from 'node:fs';
import { toCsv } from '../../formats/tables/export.ts';
import { type Db, readDatabase } from '../../store/database.ts';
import type { ArchiveText } from '../membership/public.ts';
import { type Alert, type AlertFilter, alertOf, alertRows, historyOf, notesOf } from './alerts.ts';
import { ALERT_NAMES, THRESHOLDS, thresholdNamesOf } from './vocabulary.ts';

const COLUMNS = Object.entries({
  id: 'Alert',
  day: 'Day',
  severity: 'Severity',
  kind: 'Kind',
  venue: 'Venue',
  member: 'Member',
  account: 'Account',
  symbols: 'Symbols',
  summary: 'Summary',
  occurrences: 'Times seen',
  thresholds: 'Thresholds',
  files: 'Found in files',
  raisedAt: 'Raised',
  state: 'State',
  assignee: 'Assigned to',
  outcome: 'Outcome',
  notes: 'Notes',
}).map(([key, title]) => ({ key, title }));

interface AlertsJob {
  readonly database: string;
  readonly filter: AlertFilter;
}

export function writeAlerts({ database, filter, path }: AlertsJob & { readonly path: string }): void {
  const rows = eachAlert(database, filter, (db, alert) => rowOf(db, alert));
  // The mark makes Excel read UTF-8.
  writeFileSync(path, `\uFEFF${toCsv(COLUMNS, rows)}`);
}

/** A list, and each alert whole with its evidence and history. Nothing, if there is no alert. */
export function archiveTexts({ database, filter }: AlertsJob): ArchiveText[] {
  const alerts = eachAlert(database, filter, (db, alert) => ({
    row: rowOf(db, alert),
    name: `alerts/${alert.id}.json`,
    text: JSON.stringify({ ...alert, history: historyOf(db, alert.id) }, null, 2),
  }));
  const rows = alerts.map(({ row }) => row);
  if (rows.length === 0) return [];
  return [
    { name: 'alerts.csv', text: `\uFEFF${toCsv(COLUMNS, rows)}` },
    ...alerts.map(({ name, text }) => ({ name, text })),
  ];
}

/** In one transaction, so that all are as they stood at one moment. */
function eachAlert<Result>(database: string, filter: AlertFilter, read: (db: Db, alert: Alert) => Result): Result[] {
  const db = readDatabase(database);
  try {
    return db.transaction(() => alertRows(db, filter).map(({ id }) => read(db, alertOf(db, id))))();
  } finally {
    db.close();
  }
}

function rowOf(db: Db, { evidence: _, ...alert }: Alert): object {
  const limits = thresholdNamesOf(alert.kind).map((name) => `${THRESHOLDS[name].label}: ${alert.thresholds[name]}`);
  return {
    ...alert,
    kind: ALERT_NAMES[alert.kind],
    symbols: alert.symbols.join(', '),
    thresholds: limits.join('; '),
    files: alert.files?.files.map(({ name }) => name).join(', '),
    notes: notesOf(db, alert.id)
      .map(({ time, author, text }) => `${time.slice(0, 19).replace('T', ' ')} ${author}: ${text}`)
      .join('\n'),
  };
}
