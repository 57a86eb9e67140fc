import { z } from 'zod';
import { FIRST_YEAR, LAST_YEAR } from '../../../runtime/calendar/days.ts';
import { WORKING_ROLES } from '../../../runtime/roles.ts';
import { requiredLine } from '../../../runtime/typed-text.ts';
import { addSubmissions, lodgeAppeal, setTimeFrame, withdrawAppeal } from '../appeals/appeals.ts';
import { designateOfficers, nameChair } from '../appeals/panel.ts';
import { castVote, decideAppeal } from '../appeals/ruling.ts';
import { day, files, id, optionalProse, prose, someFiles, username } from '../records/inputs.ts';
import { MAY } from '../records/vocabulary.ts';
import { addClosing, removeClosing } from '../rules/closings.ts';
import { appealRecord } from '../views/appeal-record.ts';
import { appealQueue, unappealed } from '../views/queue.ts';
import type { MethodFactory } from './define.ts';
import { outcome, STEP_INPUTS } from './steps.ts';

const request = z.object({ decisionId: id, grounds: prose("the appellant's grounds"), receivedOn: day, files });
const submissions = z.object({ id, files: someFiles('Choose a file to attach.') });
const withdrawal = z.object({ id, files: someFiles("Attach the appellant's written notice.") });
const vote = outcome.extend({ reasons: optionalProse('the reasons') });
const TIME_FRAME_RANGE = 'A time frame is 1 to 250 business days.';
const timeFrame = z.object({
  businessDays: z.int(TIME_FRAME_RANGE).min(1, TIME_FRAME_RANGE).max(250, TIME_FRAME_RANGE),
});

/** 11.24(d). */
export function appealMethods(define: MethodFactory) {
  return {
    appeals: define.reading(z.void(), appealQueue),
    appeal: define.reading(z.object({ id }), (view, input) => appealRecord(view, input.id)),
    unappealed: define.reading(z.void(), (view) => unappealed(view)),
    timeFrame: define.reading(z.void(), (view) => view.timeFrame.get()),
    lodgeAppeal: define.operationWithFiles(MAY.review, request, lodgeAppeal),
    addSubmissions: define.operationWithFiles(MAY.review, submissions, addSubmissions),
    withdrawAppeal: define.operationWithFiles(MAY.review, withdrawal, withdrawAppeal),
    nameChair: define.operation(MAY.nameChair, z.object({ id, chair: username }), nameChair),
    designateOfficers: define.operation(
      MAY.designateOfficers,
      z.object({ id, officers: z.array(username).max(2) }),
      designateOfficers,
    ),
    // The CRO's designee may hold any working role. It is the seat, checked inside, that gives the right.
    vote: define.operation(WORKING_ROLES, vote, castVote),
    decideAppeal: define.decision(WORKING_ROLES, STEP_INPUTS.decideAppeal, decideAppeal),
    setTimeFrame: define.operation(MAY.setTimeFrame, timeFrame, setTimeFrame),
  };
}

export function calendarMethods(define: MethodFactory) {
  return {
    /** For a notice issued on `day`, or today. */
    deadlines: define.reading(z.object({ day }).optional(), ({ calendar, today }, input) => {
      const issuedOn = input?.day ?? today;
      return { issuedOn, ...calendar.deadlines(issuedOn) };
    }),
    closings: define.reading(z.object({ year: z.int().min(FIRST_YEAR).max(LAST_YEAR) }), (view, { year }) =>
      view.calendar
        .closingsIn(year)
        .map(({ day, reason }) => ({ day, reason, isAdded: view.records.closings.last({ day }) !== undefined })),
    ),
    addClosing: define.operation(MAY.keepCalendar, z.object({ day, reason: requiredLine('the reason') }), addClosing),
    removeClosing: define.operation(MAY.keepCalendar, z.object({ day }), removeClosing),
  };
}
