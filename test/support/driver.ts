import { readFileSync, writeFileSync } from 'node:fs';
import { DEMO_OPERATORS } from '../../app/features/operators/demo.ts';
import type { Host } from '../../app/main/host/host.ts';
import type { FileHandle } from '../../app/runtime/files.ts';
import { nanosOf, parseTime } from '../../app/runtime/time/instant.ts';
import type { Command } from '../../engine/commands.ts';

/** A clock that starts at `start` and can be set. It stands still unless `ticking`. */
export function settableClock(start: string, ticking = false) {
  const elapsed = () => (ticking ? nanosOf(Math.floor(performance.now())) : 0n);
  let origin = parseTime(start) - elapsed();
  const set = (time: string) => {
    origin = parseTime(time) - elapsed();
  };
  return Object.assign(() => origin + elapsed(), { set });
}

/** Gives a live folder the demo's accounts, one a role, without the cost of hashing their passphrases. */
export async function addOperators({ context: { venue, operators } }: Host) {
  await venue.transact(() => {
    if (operators.isEmpty()) for (const operator of DEMO_OPERATORS) operators.add(operator, 'scrypt$2$1$1$$');
  });
}

/** Drives a real host as a shell would. */
export function drive(host: Host) {
  const { context } = host;
  return {
    host,
    context,
    /** `as('desk')('market.submit', input)`, with input and result sent through JSON. */
    as(username: string) {
      const session = context.sessions.open(username);
      return async (method: string, input?: unknown) =>
        throughJson(await host.call({ method, input: throughJson(input), session }));
    },
    /** Straight to the venue, with no role check. Resolves to the events. */
    submit: async (...commands: Command[]) =>
      (await context.venue.submitAll(commands, 'test')).flatMap((entry) => entry.events),
    upload: (name: string, content: string | Uint8Array) =>
      context.files.create(name, (path) => writeFileSync(path, content)),
    download: (file: FileHandle) => readFileSync(context.files.pathOf(file)),
  };
}

const throughJson = (value: unknown) => JSON.parse(JSON.stringify({ value })).value;
