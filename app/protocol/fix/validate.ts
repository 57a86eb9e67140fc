import { type Dictionary, HEADER, type Layout, MSG_TYPE_PATTERN, TRAILER } from './dictionary.ts';
import type { Field, FixMessage } from './message.ts';
import { TAG } from './tags.ts';

/** Why the session rejects a message. FIX 4.2 has no SessionRejectReason for some of them. */
export interface Violation {
  readonly text: string;
  readonly reason?: number;
  readonly tag?: number;
}

export const VIOLATION = {
  invalidTag: { reason: 0, text: 'Invalid tag number' },
  missingTag: { reason: 1, text: 'Required tag missing' },
  foreignTag: { reason: 2, text: 'Tag not defined for this message type' },
  emptyValue: { reason: 4, text: 'Tag specified without a value' },
  wrongValue: { reason: 5, text: 'Value is incorrect (out of range) for this tag' },
  wrongFormat: { reason: 6, text: 'Incorrect data format for value' },
  compId: { reason: 9, text: 'CompID problem' },
  sendingTime: { reason: 10, text: 'SendingTime accuracy problem' },
  msgType: { reason: 11, text: 'Invalid MsgType' },
  repeatedTag: { text: 'Tag appears more than once' },
  outOfOrder: { text: 'Tag specified out of required order' },
  groupCount: { text: 'Incorrect NumInGroup count for repeating group' },
} as const satisfies Record<string, Violation>;

const PART = { header: 0, body: 1, trailer: 2 } as const;

function partOf(tag: number): number {
  if (HEADER.allowed.has(tag)) return PART.header;
  return TRAILER.allowed.has(tag) ? PART.trailer : PART.body;
}

/** The first thing wrong with a message, looked for in the order that QuickFIX looks. */
export function validate(message: FixMessage, dictionary: Dictionary): Violation | undefined {
  let part = 0;
  for (const [tag] of message.fields) {
    if (partOf(tag) < part) return { ...VIOLATION.outOfOrder, tag };
    part = partOf(tag);
  }
  if (!MSG_TYPE_PATTERN.test(message.type)) return VIOLATION.msgType;

  const body = dictionary.bodies.get(message.type);
  const missing = [...HEADER.required, ...(body?.required ?? [])].find((tag) => message.get(tag) === undefined);
  if (missing !== undefined) return { ...VIOLATION.missingTag, tag: missing };

  const seen = new Set<number>();
  for (const field of message.fields) {
    const [tag] = field;
    const layout = partOf(tag) === PART.body ? body : HEADER;
    const repeated = layout && seen.has(tag) && !inGroup(tag, layout, message);
    const violation = repeated
      ? VIOLATION.repeatedTag
      : (checkValue(field, dictionary) ?? checkPlace(field, message, body));
    if (violation) return { ...violation, tag };
    seen.add(tag);
  }
  return undefined;
}

function checkValue([tag, value]: Field, dictionary: Dictionary): Violation | undefined {
  if (value === '') return VIOLATION.emptyValue;
  if (!dictionary.isTag(tag)) return VIOLATION.invalidTag;
  if (dictionary.formats.get(tag)?.(value) === false) return VIOLATION.wrongFormat;
  const allowed = dictionary.values.get(tag);
  if (!allowed) return undefined;
  const given = tag === TAG.ExecInst ? value.split(' ') : [value];
  return given.every((one) => allowed.includes(one)) ? undefined : VIOLATION.wrongValue;
}

function checkPlace([tag, value]: Field, message: FixMessage, body: Layout | undefined): Violation | undefined {
  if (!body || partOf(tag) !== PART.body) return undefined;
  if (!body.allowed.has(tag)) return VIOLATION.foreignTag;
  const first = body.groups.get(tag)?.[0];
  if (first === undefined) return undefined;
  const entries = message.fields.filter(([other]) => other === first).length;
  return entries === Number(value) ? undefined : VIOLATION.groupCount;
}

function inGroup(tag: number, layout: Layout, message: FixMessage): boolean {
  return [...layout.groups].some(([count, tags]) => tags.includes(tag) && message.get(count) !== undefined);
}
