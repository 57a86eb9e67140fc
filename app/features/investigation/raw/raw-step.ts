import { statSync } from 'node:fs';
import type { Command } from '../../../../engine/commands.ts';
import { FORMAT_NAMES, type Hints } from '../../../formats/common/options.ts';
import { place } from '../../../formats/input/file.ts';
import { type Found, originalsAt } from '../../../formats/originals.ts';
import { commandLine } from '../../../formats/session/write.ts';
import { readable, SOH } from '../../../protocol/fix/message.ts';
import { MSG_TYPE, TAG } from '../../../protocol/fix/tags.ts';
import { idOf } from '../../../replay/recorded.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import { counted } from '../../../runtime/wording.ts';
import { readDatabase } from '../../../store/database.ts';
import { decodeFields, messagesOfStep } from '../../gateways/public.ts';
import { inputText } from '../input/describe.ts';
import type { JournalSpec, OpenedFile, SourceSpec } from '../input/source-spec.ts';
import type { StoredStep } from '../input/steps.ts';
import { lineMessage } from './line.ts';
import type { RawMessage, RawStep } from './vocabulary.ts';

const MOST_SHOWN = 3;
const NAME_OF_TYPE = new Map<string, string>(
  Object.entries(MSG_TYPE).map(([name, type]) => [type, name.replace(/\B[A-Z]/g, ' $&')]),
);
/** The names, in FIX and BOE, of the request that each command is made from. */
const REQUESTS: Readonly<Record<string, RegExp>> = {
  order: /^New Order/,
  cancel: /^(Order Cancel Request|Cancel Order)/,
  replace: /^(Order Cancel Replace Request|Modify Order)/,
};

type Body = Omit<RawStep, 'seq' | 'text'>;

/** Reads again the message or line behind a step. A timeline keeps none, since they would outweigh all the rest. */
export async function rawStep(step: StoredStep, spec: SourceSpec, files: readonly OpenedFile[]): Promise<RawStep> {
  const body = spec.kind === 'journal' ? fromJournal(step, spec) : await fromFiles(step, files, spec.hints);
  return { seq: step.seq, text: `${inputText(step)}.`, ...body };
}

function fromJournal({ seq, input }: StoredStep, { database, dayId }: JournalSpec): Body {
  const command = input as Command;
  const db = readDatabase(database);
  try {
    const onPorts = messagesOfStep(db, dayId, seq, command).map(({ type, direction, port, raw, fields }) => ({
      title: `${type}, ${direction === 'in' ? 'from' : 'to'} port ${port}`,
      raw,
      fields,
    }));
    return { origin: `journal entry ${seq}`, messages: [...onPorts, lineMessage('Command', commandLine(command))] };
  } finally {
    db.close();
  }
}

async function fromFiles(step: StoredStep, files: readonly OpenedFile[], hints: Hints): Promise<Body> {
  const { path, line, presumed } = step;
  const origin = place(step.file, line);
  const file = files.find((each) => path === each.path || path.startsWith(`${each.path}/`));
  const stats = file && statSync(file.path, { throwIfNoEntry: false });
  if (file && stats?.mtimeMs !== file.modifiedMs)
    throw new Refusal(`${file.name} has changed or gone since it was read. Open it again to see its messages.`);

  let count = 0;
  let best: { readonly message: RawMessage; readonly distance: readonly number[] }[] = [];
  for await (const found of file && stats?.isFile() ? originalsAt(file.path, { file: path, line }, hints) : []) {
    const message = messageOf(found, file?.format === FORMAT_NAMES.lobster);
    count++;
    best = [...best, { message, distance: distanceOf(message, found.time, step) }]
      .sort((a, b) => a.distance.map((part, at) => part - (b.distance[at] ?? 0)).find(Boolean) ?? 0)
      .slice(0, MOST_SHOWN);
  }
  const notes = [
    presumed && 'No message states this step. It is presumed from what stands here.',
    count === 0 && 'No FIX or BOE message or line of text stands here, so there is only the step as it was read.',
    count > 1 &&
      `${counted(count, 'message')} stand here. The nearest to this step in kind, order and time comes first.`,
  ];
  return { origin, messages: best.map(({ message }) => message), note: notes.filter(Boolean).join(' ') || undefined };
}

function messageOf(found: Found, isLobster: boolean): RawMessage {
  if (found.kind === 'line') return lineMessage('Line', found.text, found.firstLine, isLobster);
  if (found.kind === 'boe') {
    const { type, values } = found.message;
    const pairs = Object.entries(values).flatMap(([name, value]) => (value ? `${name}=${value}` : []));
    const raw = found.bytes.toString('hex').replace(/..(?!$)/g, '$& ');
    return { title: type, raw, fields: decodeFields(found.bytes, pairs.join(SOH)) };
  }
  const { type, fields } = found.message;
  const shown = fields.map(([tag, value]) => [tag, tag === TAG.Password ? '***' : readable(value)] as const);
  return {
    title: NAME_OF_TYPE.get(type) ?? `MsgType ${type}`,
    raw: shown.map(([tag, value]) => `${tag}=${value}|`).join(''),
    fields: decodeFields(Buffer.from(shown.map(([tag, value]) => `${tag}=${value}${SOH}`).join('')), null),
  };
}

/** A message store is all one line, and a packet may hold several messages. Lower is nearer, part by part. */
function distanceOf({ title, fields }: RawMessage, time: Found['time'], step: StoredStep): number[] {
  const { input } = step;
  const clOrdId = idOf(input)?.replace(/^[^:]*:|#\d+$/g, '');
  const isKind = REQUESTS[input.type]?.test(title) ?? !Object.values(REQUESTS).some((name) => name.test(title));
  const isNamed = fields.some(({ name, value }) => name.endsWith('ClOrdID') && value === clOrdId);
  const apart = time === undefined || step.time === undefined ? 0 : Math.abs(Number(time - step.time));
  // A later request may name its order by a newer ClOrdID.
  const rest = input.type === 'order' ? [Number(!isNamed), apart] : [apart, Number(!isNamed)];
  return [Number(!isKind), ...rest];
}
