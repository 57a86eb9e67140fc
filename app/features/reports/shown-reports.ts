import { randomUUID } from 'node:crypto';
import { Refusal } from '../../runtime/refusal.ts';
import type { ReportDocument } from './present/document.ts';

const MOST_KEPT = 32;

/** The latest reports as they were handed out, so that an export is of the figures in view, whatever has traded since. */
export class ShownReports {
  readonly #documents = new Map<string, ReportDocument>();

  /** Gives the id by which to ask for it again. */
  keep(document: ReportDocument): string {
    const id = randomUUID();
    this.#documents.set(id, document);
    for (const oldest of this.#documents.keys()) if (this.#documents.size > MOST_KEPT) this.#documents.delete(oldest);
    return id;
  }

  get(id: string): ReportDocument {
    const document = this.#documents.get(id);
    if (!document) throw new Refusal('The console no longer holds the report in view. Choose Refresh, then export it.');
    return document;
  }
}
