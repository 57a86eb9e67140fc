// Defects to plant in the product, to show that the simulator finds them.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { Session } from '../../app/features/gateways/session/session.ts';
import { SessionStore } from '../../app/features/gateways/session/store.ts';

export const PLANTS: Record<string, () => void> = {
  /** Replies leave before their commit. */
  'early-reply'() {
    const { write } = Session.prototype;
    Session.prototype.write = function (_, output) {
      write.call(this, { afterCommit: (effect) => effect() }, output);
    };
  },

  /** A port keeps the sequence numbers of a transaction that was undone. */
  'stale-sequence'() {
    SessionStore.prototype.forget = () => {};
  },

  /** Files are recorded as kept before they are on disk. */
  'no-sync'() {
    Object.assign(fs, { fsyncSync() {}, fdatasyncSync() {} });
    syncBuiltinESMExports();
  },
};
