import { basename } from 'node:path';
import { place } from '../../../formats/input/file.ts';
import type { Gap } from '../../../replay/core/step.ts';
import type { Source } from '../../../replay/source.ts';
import type { Db } from '../../../store/database.ts';
import { isoTime } from '../input/steps.ts';
import type { Auditor } from './auditor.ts';
import { Remarks } from './remarks.ts';
import type { AuditSummary, Finding } from './vocabulary.ts';

/** A lost message shows as a gap only when the next one of its session comes, so a little way on. */
const GAP_NOTICED_WITHIN = 1_000;

export interface GapRow {
  readonly no: number;
  readonly seq: number;
  readonly time: string | null;
  readonly file: string;
  readonly line: number;
  readonly kind: Gap['gap'];
  readonly text: string;
}

const GAPS = 'SELECT rowid AS no, seq, CAST(time AS TEXT) AS time, file, line, kind, text FROM gaps';

/** What the audit found, and the gaps in the files that may explain it. */
export class Findings {
  readonly remarks: Remarks;
  readonly #db: Db;
  readonly #source: Pick<Source, 'doubts'>;

  constructor(db: Db, source: Pick<Source, 'doubts'>) {
    this.remarks = new Remarks(db);
    this.#db = db;
    this.#source = source;
  }

  /** Writes what the auditor has found so far. With `isEnd`, what was still waiting on the next step as well. */
  takeFrom(auditor: Auditor, isEnd: boolean): void {
    for (const remark of auditor.takeRemarks()) this.remarks.write(remark);
    for (const finding of auditor.takeFindings(isEnd)) {
      const insert = this.#db.prepare('INSERT INTO findings VALUES (?, ?, ?, ?)');
      insert.run(finding.seq, finding.kind, finding.follows, JSON.stringify(finding));
    }
  }

  writeGap({ seq, time, file, line, gap, text }: Gap): void {
    this.#db.prepare('INSERT INTO gaps VALUES (?, ?, ?, ?, ?, ?)').run(seq, time, basename(file), line, gap, text);
  }

  counts(): Record<'findings' | 'echoes' | 'gaps', number> {
    const sql =
      'SELECT count(*) AS findings, count(follows) AS echoes, (SELECT count(*) FROM gaps) AS gaps FROM findings';
    return this.#db.prepare(sql).get() as ReturnType<Findings['counts']>;
  }

  /** What kept the audit from being whole. */
  limits(): Pick<AuditSummary, 'tradesUnchecked' | 'leftOut' | 'unquoted'> {
    return { tradesUnchecked: this.remarks.uncheckedCount() || undefined, ...this.#source.doubts?.() };
  }

  /** What is missing from the files, or presumed, that could bear on a step. */
  doubtsAt(seq: number, symbol: string | undefined): string[] {
    const before = this.#db.prepare<[number], GapRow>(`${GAPS} WHERE seq <= ? ORDER BY seq DESC LIMIT 1`);
    const after = this.#db.prepare<number[], GapRow>(
      `${GAPS} WHERE seq > ? AND seq <= ? AND kind = 'sequence' ORDER BY seq LIMIT 1`,
    );
    const gap = before.get(seq) ?? after.get(seq, seq + GAP_NOTICED_WITHIN);
    const isPartial = symbol !== undefined && this.remarks.lacksOrdersIn(symbol);
    return [
      ...this.remarks.doubtsAt(seq),
      isPartial && `The files hold only some of the orders in ${symbol}: others traded, and may have been on the book.`,
      gap && `There is a gap at ${place(gap.file, gap.line)}: ${gap.text}`,
      this.#source.doubts?.().leftOut,
    ].filter((text) => typeof text === 'string');
  }

  /** In the order of events, numbered from 1. */
  page(offset: number, limit: number): (Finding & { no: number })[] {
    const findings = this.#select('ORDER BY seq, rowid LIMIT ? OFFSET ?', limit, offset);
    return findings.map((finding, index) => ({ no: offset + index + 1, ...finding }));
  }

  *all(): Generator<Finding & { no: number }> {
    const { findings } = this.counts();
    for (let offset = 0; offset < findings; offset += 5_000) yield* this.page(offset, 5_000);
  }

  at(seq: number): Finding[] {
    return this.#select('WHERE seq = ? ORDER BY rowid', seq);
  }

  gaps(offset: number, limit: number): GapRow[] {
    const rows = this.#db.prepare<number[], GapRow>(`${GAPS} LIMIT ? OFFSET ?`).all(limit, offset);
    return rows.map((row) => ({ ...row, time: isoTime(row.time) }));
  }

  #select(clause: string, ...values: number[]): Finding[] {
    const rows = this.#db.prepare<number[], string>(`SELECT finding FROM findings ${clause}`).pluck();
    return rows.all(...values).map((json) => {
      const finding: Finding = JSON.parse(json);
      const { seq, symbol, order, text } = finding;
      const amendments = this.remarks
        .amendmentsOf(seq)
        .filter(({ taker, maker }) => order === taker || order === maker);
      finding.doubts.push(...this.doubtsAt(seq, symbol));
      return { ...finding, text: [text, ...amendments.map((each) => each.text)].join(' ') };
    });
  }
}
