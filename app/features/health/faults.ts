import { messageOf } from '../../runtime/refusal.ts';
import type { HostContext } from '../../venue/feature.ts';

/** Gives every fault of the console's own an alarm and a line in the log, and an engine's fault a record too. */
export function reportFaults({ venue, audit, banners, log }: HostContext): void {
  venue.onEngineFault(({ command, source, error, symbol }, { afterCommit }) => {
    const subject = symbol === undefined ? 'engine' : `symbol:${symbol}`;
    const stack = (error instanceof Error && error.stack) || messageOf(error);
    const detail = { command, source, dayId: venue.day.id, afterSeq: venue.engine.seq, stack };
    log.error({ ...detail, symbol }, 'engine.fault');
    audit.record({ actor: 'system', action: 'engine.fault', subject, detail });
    const outcome =
      symbol === undefined ? 'No symbol was halted' : `${symbol} is halted, and the other symbols trade on`;
    const text =
      `The engine failed on a command (${command.type}) from ${source}. ${outcome}. ` +
      `The audit trail has the command and the stack. ${messageOf(error)}`;
    afterCommit(() => banners.alarm(`fault:${subject}`, text));
  });

  let lastDefect: string | undefined;
  venue.onDefect((error) => {
    const message = messageOf(error);
    // One that recurs at every commit would push all else out of the log.
    if (message !== lastDefect) log.error({ err: error }, 'commit.effect-failed');
    lastDefect = message;
    banners.alarm('defect', `A step after a commit failed, so a reply or a screen may lack something. ${message}`);
  });
}
