import { open, writeFile } from 'node:fs/promises';
import { z } from 'zod';
import { query } from '../../../runtime/methods.ts';
import { Refusal } from '../../../runtime/refusal.ts';
import type { HostContext } from '../../../venue/feature.ts';
import { CHUNK_BYTES, verifiedChunksOf } from '../documents/chunks.ts';
import { id } from '../records/inputs.ts';
import type { MembershipStore } from '../records/store.ts';

/** A document for the screen. It is checked against its hash and recorded as any download is, then read in pieces. */
export function viewingMethods({ db, files }: HostContext, store: MembershipStore) {
  const opened = new Set<string>();
  return {
    openDocument: query(z.object({ id }), async (input) => {
      const document = store.view().records.documents.get(input.id);
      const file = await files.create(document.name, (path) => writeFile(path, verifiedChunksOf(db, document)));
      opened.add(file.token);
      return file;
    }),
    /** The next piece, in base64. The last one closes the document. */
    readDocument: query(z.object({ token: z.uuid(), offset: z.int().nonnegative() }), async ({ token, offset }) => {
      if (!opened.has(token)) throw new Refusal('That document is no longer open. Open it again.');
      await using file = await open(files.pathOf({ token }));
      const { buffer, bytesRead } = await file.read(Buffer.alloc(CHUNK_BYTES), 0, CHUNK_BYTES, offset);
      if (offset + bytesRead >= (await file.stat()).size) {
        await file.close();
        opened.delete(token);
        files.release({ token });
      }
      return buffer.toString('base64', 0, bytesRead);
    }),
  };
}
