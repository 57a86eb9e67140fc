import type { GapRecord, RecordedRecord } from '../common/records.ts';

/** What files hold between their commands. */
export type OtherRecord = RecordedRecord | GapRecord;

export function otherRecordsText(records: readonly OtherRecord[]): string | undefined {
  if (records.length === 0) return undefined;
  return JSON.stringify(records.map((record) => ({ ...record, time: record.time?.toString() })));
}

export function parseOtherRecords(text: string | undefined): OtherRecord[] {
  if (text === undefined) return [];
  const records: (OtherRecord & { time?: string })[] = JSON.parse(text);
  return records.map((record: object & { time?: string }) => {
    return { ...record, time: record.time === undefined ? undefined : BigInt(record.time) } as OtherRecord;
  });
}
