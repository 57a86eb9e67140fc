import { counted } from '../../runtime/wording.ts';
import type { Alert } from './alerts.ts';
import type { Evidence } from './finding.ts';
import { ALERT_NAMES, THRESHOLDS, thresholdNamesOf } from './vocabulary.ts';

const MOST_LINES = 40;

/** An alert as text that stands alone in a disqualification's record. */
export function alertText(alert: Alert): string {
  const { id, kind, day, venue, account, files, occurrences, thresholds, evidence } = alert;
  const facts = [
    `Alert ${id}, ${ALERT_NAMES[kind]}: ${alert.summary}`,
    `Seen ${counted(occurrences, 'time')}; ${day}${venue ? ` on ${venue}` : ''}${account ? `; account ${account}` : ''}.`,
    ...(files ? [`Found in ${files.files.map(({ name }) => name).join(', ')}.`] : []),
    ...thresholdNamesOf(kind).map((name) => `Threshold, ${THRESHOLDS[name].label.toLowerCase()}: ${thresholds[name]}.`),
  ];
  const rest = evidence.length - MOST_LINES;
  const more = rest > 0 ? [`The alert holds ${counted(rest, 'more line')}.`] : [];
  return [...facts, ...evidence.slice(0, MOST_LINES).map(lineOf), ...more].join('\n');
}

function lineOf({ text, moment }: Evidence): string {
  return moment ? `${moment.time ?? `Command ${moment.seq}`}, order ${moment.order}: ${text}` : text;
}
