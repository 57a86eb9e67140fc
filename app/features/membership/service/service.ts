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
import { printNotice } from '../notices/print.ts';
import { wordNotice } from '../notices/wording.ts';
import type { Stored } from '../records/records.ts';
import { MembershipStore, type View, type WriteScope } from '../records/store.ts';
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
  async decide<Input>(caller: Operator, propose: Propose<Input>, input: Input): Promise<number> {
    const view = this.view();
    const notice = wordNotice(view, propose(view, input, caller), caller);
    const pdf = await printNotice({ notice, time: view.time, isDemo: this.#context.mode === 'demo' });
    return this.#staged(async (staging) => {
      const stored = await staging.store(`${notice.reference} ${notice.title}.pdf`, [pdf]);
      return this.#context.venue.transact((transaction) => {
        const scope = this.writeAs(caller);
        const proposal = propose(scope, input, caller);
        if (!isDeepStrictEqual(wordNotice(scope, proposal, caller), notice)) {
          throw new Refusal(
            'The file or the date changed while the notice was printed. Nothing was issued. Try again.',
          );
        }
        const { id, mpid } = enter(scope, proposal, transaction);
        fileDocuments(scope, [stored], { mpid, matter: `decision:${id}`, kind: 'notice' });
        return id;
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
