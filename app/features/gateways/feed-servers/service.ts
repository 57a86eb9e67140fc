import type { Connection } from '../session/connection.ts';

/** What one of the feed's servers does with its connections. */
export interface Service {
  /** Resolves when the connection is over. `refused` takes the reason that it was turned away or dropped. */
  serve(connection: Connection, refused: (why: string) => void): Promise<void>;
  /** Called each second while the server listens. */
  tick(): void;
}
