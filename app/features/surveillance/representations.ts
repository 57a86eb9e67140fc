import { addDays } from '../../runtime/calendar/days.ts';
import type { Day } from '../../runtime/time/instant.ts';
import type { Db } from '../../store/database.ts';
import { overdueRepresentations } from '../membership/public.ts';
import { type Finding, fingerprintOf, thresholdsFor } from './finding.ts';
import type { Thresholds } from './vocabulary.ts';

/** One for each broker-dealer customer whose annual representation is late: 11.24(b)(6). */
export function representationFindings(db: Db, today: Day, thresholds: Thresholds): Finding[] {
  return overdueRepresentations(db, today)
    .filter(({ dueOn }) => addDays(dueOn, thresholds.graceDays) < today)
    .map(({ customerId, mpid, customer, dueOn, signedOn }) => ({
      fingerprint: fingerprintOf('representation', customerId, dueOn),
      kind: 'representation',
      day: today,
      venue: null,
      member: mpid,
      account: null,
      summary: `The annual representation of ${customer} was due on ${dueOn}.`,
      occurrences: 1,
      symbols: [],
      thresholds: thresholdsFor('representation', thresholds),
      evidence: [
        { text: signedOn ? `The latest on file was signed on ${signedOn}.` : 'None has ever been filed.' },
        { text: `The next was due on ${dueOn}, and was not on file on ${today}.` },
      ],
    }));
}
