/** What a framer cuts from a stream of bytes. */
export type Frame<Message> =
  | { readonly kind: 'message'; readonly message: Message; readonly bytes: Buffer }
  /** Bytes that are no message. The stream goes on after them. */
  | { readonly kind: 'garbled'; readonly why: string; readonly bytes: Buffer }
  /** The stream cannot be followed any further. */
  | { readonly kind: 'broken'; readonly why: string };

/** A frame with the number of bytes that it used up, or `undefined` while more are needed. */
export type Cut<Message> = { readonly frame?: Frame<Message>; readonly used: number } | undefined;

/** Turns reads, split anywhere, into frames. `cut` knows the protocol and bounds what may be left waiting. */
export class Framer<Message> {
  readonly #cut: (bytes: Buffer) => Cut<Message>;
  #rest: Buffer = Buffer.alloc(0);
  #broken = false;

  constructor(cut: (bytes: Buffer) => Cut<Message>) {
    this.#cut = cut;
  }

  push(chunk: Buffer): Frame<Message>[] {
    const frames: Frame<Message>[] = [];
    if (this.#broken) return frames;
    this.#rest = this.#rest.length === 0 ? chunk : Buffer.concat([this.#rest, chunk]);
    while (this.#rest.length > 0 && !this.#broken) {
      const cut = this.#cut(this.#rest);
      if (!cut) break;
      this.#rest = this.#rest.subarray(cut.used);
      if (cut.frame) frames.push(cut.frame);
      this.#broken = cut.frame?.kind === 'broken';
    }
    return frames;
  }
}

export function broken(why: string): Cut<never> {
  return { frame: { kind: 'broken', why }, used: 0 };
}
