// What the exchange writes to a member when it decides nothing.
import { longDay } from '../../../runtime/calendar/days.ts';
import type { Operator } from '../../../runtime/roles.ts';
import type { Party } from '../records/records.ts';
import type { View, WriteScope } from '../records/store.ts';
import type { Matter } from '../records/vocabulary.ts';
import { type Remark, requestMore, undecided } from '../rules/applications.ts';
import { memberOf } from '../rules/members.ts';
import { assertMayRequest, type RecordsWanted, requestRecords } from '../rules/records-requests.ts';
import { addressOf, EXCHANGES, letterheadOf, type Notice, type Section, waysToReply } from './notice.ts';

/** A step that sends a letter. */
export interface Letter<Input, Result> {
  word(view: View, input: Input, caller: Operator): Notice;
  carryOut(scope: WriteScope, input: Input): { readonly matter: Matter; readonly result: Result };
}

export const REQUEST_FOR_MORE: Letter<Remark, undefined> = {
  word(view, { id, text }, caller) {
    const application = undecided(view, id);
    const status = `The Exchange is reviewing the application that it received on ${application.receivedOn}.`;
    return letter(view, application, caller, 'Request for more information', '(b)(2)(B)', [
      ['Application', `${status} It cannot be approved until this request is answered.`],
      ['What is needed', text],
    ]);
  },
  carryOut(scope, input) {
    requestMore(scope, input);
    return { matter: `application:${input.id}`, result: undefined };
  },
};

export const REQUEST_FOR_RECORDS: Letter<RecordsWanted, number> = {
  word(view, wanted, caller) {
    assertMayRequest(view, wanted);
    return letter(view, wanted, caller, 'Request for records', '(b)(6)', [
      [
        'What is needed',
        `By ${longDay(wanted.dueOn)} (${wanted.dueOn}), produce the records behind the Retail Orders below, which ` +
          'the member entered as principal.',
        "For each order, give the time, side and size of the customer's order. For each of its fills, give the " +
          'time, size and price of the allocation to that customer.',
      ],
      ['Orders sampled', wanted.orders.join('\n')],
    ]);
  },
  carryOut(scope, wanted) {
    const id = requestRecords(scope, wanted);
    return { matter: `records-request:${id}`, result: id };
  },
};

function letter(view: View, party: Party, caller: Operator, title: string, paragraph: string, body: Section[]): Notice {
  const { mpid, venue } = party;
  const sent = view.records.documents.all({ mpid, kind: 'letter' });
  const reference = `${venue}-${mpid}-L${sent.filter(({ particulars }) => particulars.issuer === venue).length + 1}`;
  const letterhead = letterheadOf(view, venue);
  return {
    mpid,
    venue,
    reference,
    letterhead,
    title,
    particulars: [
      ['Issued', longDay(view.today)],
      ['Reference', reference],
      ...addressOf(memberOf(view, mpid)),
      ['Under', `${EXCHANGES[venue].cite(paragraph)}, Retail Member Organizations`],
    ],
    sections: [...body, ['How to reply', `Quote ${reference}, and send the reply ${waysToReply(letterhead)}.`]],
    signatures: [{ capacity: 'For the Exchange', ...view.people.now(caller.username) }],
  };
}
