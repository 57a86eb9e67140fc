import type { OrderCommand, RmoCommand } from '../../../engine/commands.ts';
import { formatTime } from '../../runtime/time/instant.ts';
import type { CommandRecord, FileRecord } from '../common/records.ts';
import type { Batches, DetectedFile } from '../input/detected-file.ts';
import type { LogFiles } from './log-files.ts';
import { dayOf, keyOf } from './window.ts';

/** Most logs never speak of RMOs, and then need no first pass. */
export const RMO_WORDS = /rmo|retail/i;

/** What a first pass over the order files shows about who is an RMO. */
export interface RmoEvidence {
  /** Some `rmo` line approves a member, so the files are taken to list every RMO. */
  readonly listed: boolean;
  /** Members that `rmo` lines speak of. */
  readonly stated: ReadonlySet<string>;
  /** Retail Orders that the venue rejected as not from an RMO, each under its day. */
  readonly refused: ReadonlySet<string>;
}

/** Session files are the likelier to hold the list, and finding it ends the search, so they should come first. */
export async function gatherRmoEvidence(sources: readonly Pick<DetectedFile, 'read'>[]): Promise<RmoEvidence> {
  const [stated, refused] = [new Set<string>(), new Set<string>()];
  for (const source of sources) {
    for await (const batch of source.read()) {
      for (const record of batch) {
        if (record.kind === 'command' && record.command.type === 'rmo') {
          if (record.command.status === 'approved') return { listed: true, stated, refused };
          stated.add(record.command.member);
        } else if (record.kind === 'recorded' && record.recorded.type === 'rejected' && record.recorded.notRmo) {
          refused.add(keyOf(dayOf(record.time), record.recorded.id));
        }
      }
    }
  }
  return { listed: false, stated, refused };
}

/** An order log does not say who is an RMO, so each Retail Order is given the status that the venue's answer implies. */
export async function* presumeRmo(logs: LogFiles, batches: Batches, { stated, refused }: RmoEvidence): Batches {
  const presumed = new Map<string, boolean>();
  let hasWarned = false;
  const before = (record: CommandRecord, { id, member, retail }: OrderCommand): CommandRecord[] => {
    const approved = !refused.has(keyOf(dayOf(record.time), id));
    if (!retail || stated.has(member) || approved === (presumed.get(member) ?? false)) return [];
    presumed.set(member, approved);
    const text = `an order log does not say who is an RMO, so ${member} is presumed to be one, like every member whose Retail Order was not rejected for that reason. To state who is, open a session file of rmo lines with it.`;
    if (approved && !hasWarned) logs.warn(record, text, 'presumed RMO');
    hasWarned ||= approved;
    const time = record.time === undefined ? undefined : formatTime(record.time);
    const command: RmoCommand = {
      type: 'rmo',
      time,
      member,
      status: approved ? 'approved' : 'withdrawn',
      principal: approved,
    };
    return [{ ...record, command, presumed: true, doubt: undefined }];
  };
  for await (const batch of batches) {
    yield batch.flatMap((record): FileRecord[] =>
      record.kind === 'command' && record.command.type === 'order'
        ? [...before(record, record.command), record]
        : [record],
    );
  }
}
