import { LIMITS } from '../../../protocol/limits.ts';
import { encodeRecovery, HEARTBEAT } from '../../../protocol/pitch/recovery.ts';
import type { BookImage, Snapshot } from '../pitch/book-image.ts';
import type { Feed } from '../pitch/feed.ts';
import type { Connection } from '../session/connection.ts';
import type { Service } from './service.ts';
import type { Sessions } from './sessions.ts';

/** Advertises the book each second, and sends it as it stood then, a page at a time, as the listener reads. */
export class SpinServer implements Service {
  readonly #feed: Pick<Feed, 'sent'>;
  readonly #sessions: Sessions;
  readonly #advertised: Snapshot[] = [];
  /** For each connection that is spinning, what ends its spin. */
  readonly #spins = new Map<Connection, () => void>();
  #image: BookImage | undefined;

  constructor(feed: Pick<Feed, 'sent'>, sessions: Sessions) {
    this.#feed = feed;
    this.#sessions = sessions;
  }

  async serve(connection: Connection, refused: (why: string) => void): Promise<void> {
    try {
      await this.#sessions.serve(connection, refused, (message) => {
        if (message.type === 'spin-request') this.#spin(connection, message.sequence);
      });
    } finally {
      // What is still queued would be read from a snapshot that nothing holds.
      if (this.#spins.has(connection)) connection.destroy('It left during a spin.');
      this.#spins.get(connection)?.();
      if (this.#sessions.isEmpty) this.#keepLatest(0);
    }
  }

  tick(): void {
    const image = this.#currentImage();
    if (!image || this.#sessions.isEmpty) {
      this.#sessions.broadcast(HEARTBEAT);
      return;
    }
    const snapshot = image.snapshot();
    this.#advertised.push(snapshot);
    this.#keepLatest(LIMITS.spinImages);
    this.#sessions.broadcast(encodeRecovery([{ type: 'spin-available', sequence: snapshot.sequence }]));
  }

  /** A new day numbers its messages afresh, so what was advertised before it no longer holds. */
  #currentImage(): BookImage | undefined {
    const image = this.#feed.sent?.image;
    if (image !== this.#image) this.#keepLatest(0);
    this.#image = image;
    return image;
  }

  #keepLatest(count: number): void {
    while (this.#advertised.length > count) this.#advertised.shift()?.release();
  }

  #spin(connection: Connection, sequence: number): void {
    const advertised = this.#currentImage() && this.#advertised.find((each) => each.sequence === sequence);
    const isSpinning = this.#spins.has(connection);
    if (isSpinning || !advertised) {
      connection.send(encodeRecovery([{ type: 'spin-response', sequence, orders: 0, status: isSpinning ? 'S' : 'O' }]));
      return;
    }
    const snapshot = advertised.share();
    const timeout = setTimeout(() => connection.destroy('It did not read its spin in time.'), LIMITS.spinMs);
    const finish = (): void => {
      clearTimeout(timeout);
      snapshot.release();
      this.#spins.delete(connection);
    };
    this.#spins.set(connection, finish);
    connection.replay(spinOf(snapshot, finish));
  }
}

function* spinOf({ sequence, orders, pages }: Snapshot, finish: () => void): Generator<Buffer> {
  yield encodeRecovery([{ type: 'spin-response', sequence, orders, status: 'A' }]);
  for (const page of pages()) yield encodeRecovery(page);
  finish();
  yield encodeRecovery([{ type: 'spin-finished', sequence }]);
}
