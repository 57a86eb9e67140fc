import { type FixMessage, wireText } from '../../../protocol/fix/message.ts';
import { MSG_TYPE, TAG } from '../../../protocol/fix/tags.ts';
import type { Violation } from '../../../protocol/fix/validate.ts';
import { type Draft, draftOf, present, reverseRoute } from './outbox.ts';

const UNSUPPORTED_MESSAGE_TYPE = 3;

const draft = (type: string, ...fields: Parameters<typeof present>[0]): Draft => ({ type, fields: present(fields) });

export function logon(request: FixMessage): Draft {
  const reset = request.flag(TAG.ResetSeqNumFlag) ? 'Y' : undefined;
  return draft(
    MSG_TYPE.Logon,
    [TAG.EncryptMethod, 0],
    [TAG.HeartBtInt, request.get(TAG.HeartBtInt)],
    [TAG.ResetSeqNumFlag, reset],
  );
}

export function logout(text = ''): Draft {
  return draft(MSG_TYPE.Logout, [TAG.Text, wireText(text)]);
}

export function heartbeat(testReqId?: string): Draft {
  return draft(MSG_TYPE.Heartbeat, [TAG.TestReqID, testReqId]);
}

export function testRequest(): Draft {
  return draft(MSG_TYPE.TestRequest, [TAG.TestReqID, 'TEST']);
}

/** Asks for everything from `from` on. */
export function resendRequest(from: number): Draft {
  return draft(MSG_TYPE.ResendRequest, [TAG.BeginSeqNo, from], [TAG.EndSeqNo, 0]);
}

export function reject(message: FixMessage, { text, tag, reason }: Violation): Draft {
  return draft(
    MSG_TYPE.Reject,
    ...reverseRoute(message),
    [TAG.RefSeqNum, message.seq],
    [TAG.Text, text],
    [TAG.RefTagID, tag],
    [TAG.RefMsgType, message.type],
    [TAG.SessionRejectReason, reason],
  );
}

export function unsupported(message: FixMessage): Draft {
  return draft(
    MSG_TYPE.BusinessMessageReject,
    ...reverseRoute(message),
    [TAG.RefSeqNum, message.seq],
    [TAG.Text, 'Unsupported Message Type'],
    [TAG.RefMsgType, message.type],
    [TAG.BusinessRejectReason, UNSUPPORTED_MESSAGE_TYPE],
  );
}

/** A stored message, to go out under a new number. */
export function possibleResend(message: FixMessage): Draft {
  const { type, fields } = draftOf(message);
  return draft(type, [TAG.PossResend, 'Y'], ...fields.filter(([tag]) => tag !== TAG.PossResend));
}
