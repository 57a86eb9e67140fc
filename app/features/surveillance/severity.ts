import { ALERT_KINDS, type AlertKind, RECURRENCES, SEVERITIES, type Severity, USUAL_SEVERITY } from './vocabulary.ts';

/** These count single rejects or days, so a high count is not the pattern coming again. */
const COUNTS_PARTS: readonly AlertKind[] = ['rejects', 'retail-priority'];

function raised(severity: Severity): Severity {
  return SEVERITIES[SEVERITIES.indexOf(severity) + 1] ?? severity;
}

function caseOf(kind: AlertKind): string {
  const usual = USUAL_SEVERITY[kind];
  const recurring = COUNTS_PARTS.includes(kind) ? usual : raised(usual);
  return `WHEN '${kind}' THEN iif(occurrences >= ${RECURRENCES}, '${recurring}', '${usual}')`;
}

/** An alert's severity, as SQL over the `alerts` table. It is derived, so alerts from before it existed have one too. */
export const SEVERITY_SQL = `CASE kind ${ALERT_KINDS.map(caseOf).join(' ')} END`;
