import { createReadStream } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { FileHandle } from '../../../runtime/files.ts';
import { messageOf, Refusal } from '../../../runtime/refusal.ts';
import type { Operator } from '../../../runtime/roles.ts';
import type { HostContext } from '../../../venue/feature.ts';
import type { Transaction } from '../../../venue/venue.ts';
import { assertStorable, CHUNK_BYTES, Staging } from '../documents/chunks.ts';
import { fileDocuments, type WithFiles } from '../documents/filing.ts';
import type { Letter } from '../notices/letters.ts';
import type { Notice } from '../notices/notice.ts';
import { printNotice } from '../notices/print.ts';
import { wordNotice } from '../notices/wording.ts';
import type { Stored } from '../records/records.ts';
import { MembershipStore, type View, type WriteScope } from '../records/store.ts';
import type { Matter } from '../records/vocabulary.ts';
import { enter, type Proposal } from '../rules/decisions.ts';

export type Operation<Input, Result> = (scope: WriteScope, input: Input, transaction: Transaction) => Result;
export type Propose<Input> = (view: View, input: Input, caller: Operator) => Proposal;

/** Runs the rule's operations. Slow work, storing files and printing, is done before the commit that records it. */
export class MembershipService extends MembershipStore {
  readonly #context: HostContext;

  constructor(context: HostContext) {
    super(context);
    this.#context = context;
  }

  perform<Input, Result>(caller: Operator, operation: Operation<Input, Result>, input: Input): Promise<Result> {
    return this.#context.venue.transact((transaction) => operation(this.writeAs(caller), input, transaction));
  }

  /** Makes a decision and issues its notice, or does neither. Resolves to the decision's id. */
  decide<Input>(caller: Operator, propose: Propose<Input>, input: Input): Promise<number> {
    const word = (view: View): Notice => wordNotice(view, propose(view, input, caller), caller);
    return this.#issue(caller, 'notice', word, (scope, transaction) => {
      const { id } = enter(scope, propose(scope, input, caller), transaction);
      return { matter: `decision:${id}`, result: id };
    });
  }

  /** Takes a step and issues its letter, or does neither. */
  write<Input, Result>(caller: Operator, letter: Letter<Input, Result>, input: Input): Promise<Result> {
    const word = (view: View): Notice => letter.word(view, input, caller);
    return this.#issue(caller, 'letter', word, (scope) => letter.carryOut(scope, input));
  }

  async #issue<Result>(
    caller: Operator,
    kind: 'notice' | 'letter',
    word: (view: View) => Notice,
    carryOut: (scope: WriteScope, transaction: Transaction) => { matter: Matter; result: Result },
  ): Promise<Result> {
    const view = this.view();
    const notice = word(view);
    const pdf = await printNotice({ notice, time: view.time, isDemo: this.#context.mode === 'demo' });
    return this.#staged(async (staging) => {
      const stored = await staging.store(`${notice.reference} ${notice.title}.pdf`, [pdf]);
      return this.#context.venue.transact((transaction) => {
        const scope = this.writeAs(caller);
        if (!isDeepStrictEqual(word(scope), notice)) {
          throw new Refusal(
            'The file or the date changed while the notice was printed. Nothing was issued. Try again.',
          );
        }
        const { matter, result } = carryOut(scope, transaction);
        fileDocuments(scope, [stored], { mpid: notice.mpid, matter, kind, particulars: { issuer: notice.venue } });
        return result;
      });
    });
  }

  /** Stores the chosen files for `work` to file. If it fails they are discarded, and can be sent again. */
  async withFiles<Result>(
    handles: readonly FileHandle[],
    work: (files: WithFiles) => Promise<Result>,
  ): Promise<Result> {
    for (const { name, size } of handles) assertStorable(name, size);
    const paths = handles.map((handle) => this.#context.files.pathOf(handle));
    const result = await this.#staged(async (staging) => {
      const files: Stored[] = [];
      for (const path of paths) files.push(await staging.store(basename(path), read(path)));
      return work({ files });
    });
    for (const handle of handles) this.#context.files.release(handle);
    return result;
  }

  async #staged<Result>(work: (staging: Staging) => Promise<Result>): Promise<Result> {
    const staging = new Staging(this.#context.db, this.#context.venue);
    try {
      return await work(staging);
    } catch (error) {
      await staging.discard();
      throw error;
    }
  }
}

async function* read(path: string): AsyncGenerator<Uint8Array> {
  try {
    yield* createReadStream(path, { highWaterMark: CHUNK_BYTES });
  } catch (error) {
    throw new Refusal(`${basename(path)} could not be read: ${messageOf(error)}. Choose it again.`);
  }
}
