export interface RawField {
  /** FIX only. */
  readonly tag?: number;
  readonly name: string;
  readonly value: string;
  readonly meaning?: string;
}

export interface RawMessage {
  readonly title: string;
  /** FIX with bars for its delimiters, BOE in hexadecimal, or a line of text. */
  readonly raw: string;
  readonly fields: readonly RawField[];
}

/** What one step was read from. */
export interface RawStep {
  readonly seq: number;
  /** The step as it was understood. */
  readonly text: string;
  readonly origin?: string;
  readonly messages: readonly RawMessage[];
  readonly note?: string;
}
