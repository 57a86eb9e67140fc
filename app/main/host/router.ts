import { admit, lookUp } from '../../runtime/dispatch.ts';
import type { Method } from '../../runtime/methods.ts';
import { Refusal } from '../../runtime/refusal.ts';
import { explainStoreError } from '../../runtime/store-error.ts';
import type { Feature, HostContext } from '../../venue/feature.ts';
import { handleIn, recordDownload } from '../records/downloads.ts';
import type { Call } from './api.ts';
import type { Edits } from './edits.ts';
import { isShared, SharedAnswers } from './shared-answers.ts';

type Features = Readonly<Record<string, Feature>>;

export function methodOf(features: Features, methodName: string): Method<unknown> {
  const [, topic = '', name = ''] = /^([^.]*)\.(.*)$/.exec(methodName) ?? [];
  const method = lookUp(lookUp(features, topic)?.methods, name);
  if (!method) throw new Refusal(`The console has no method "${methodName}".`);
  return method;
}

/** Takes a call to its method, and does what every call needs before and after. */
export function routerOf(
  context: HostContext,
  features: Features,
  edits: Edits,
): (call: Call, address?: string) => Promise<unknown> {
  const { sessions, changes, files, log } = context;
  const shared = new SharedAnswers(changes);

  return async (call, address) => {
    const method = methodOf(features, call.method);
    const caller = sessions.callerOf(call.session, address);
    const { operator } = caller;
    // Never the input, or a refusal that may quote it: either can hold a secret.
    const logged = { method: call.method, operator: operator?.username };
    try {
      const input = admit(method, call.input, caller);
      const run = (): unknown => method.run(input, operator, caller);
      if (call.mayShare && isShared(call.method)) return await shared.answer(call.method, input, run);
      if (method.changes) sessions.touch(call.session);
      const result = await (method.changes ? edits.guard(call, input, caller, run) : run());
      const file = handleIn(result);
      if (file) files.giveTo(file, call.session);
      if (operator) await recordDownload(context, { ...call, actor: operator.username }, result);
      if (method.changes) {
        log.info(logged, 'call.done');
        shared.forget();
        for (const topic of [...call.method.split('.', 1), 'records']) changes.announce(topic);
      }
      return result;
    } catch (error) {
      const explained = explainStoreError(error, context.db.name);
      if (!(explained instanceof Refusal)) log.error({ ...logged, err: error }, 'call.failed');
      else if (method.changes && operator) log.info(logged, 'call.refused');
      throw explained;
    }
  };
}
