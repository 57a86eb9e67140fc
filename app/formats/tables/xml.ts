import { SaxesParser } from 'saxes';
import { describeBytes, MAX_LINE_LENGTH } from '../common/limits.ts';
import type { InputFile } from '../input/file.ts';

/** Names come without their namespace prefix. `text` is what stood since the last tag. */
export interface XmlVisitor {
  open?(name: string, attributes: Readonly<Record<string, string>>): void;
  close?(name: string, text: string): void;
}

const MAX_DEPTH = 64;

/** Visits a workbook's part, and pauses after each chunk. Entities that a document declares are never expanded. */
export async function* walkXml(file: InputFile, chunks: AsyncIterable<Buffer>, visitor: XmlVisitor): AsyncGenerator {
  const parser = new SaxesParser();
  const decoder = new TextDecoder();
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  const damaged = (cause: string): never => {
    throw file.refusal(undefined, `the workbook is damaged (${cause}). Save it again.`);
  };
  let text = '';
  let depth = 0;
  let sinceTag = 0;
  const addText = (more: string): void => {
    text += more;
  };
  parser.on('error', (error) => damaged(error.message));
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) damaged('its elements nest too deep');
    text = '';
    sinceTag = 0;
    visitor.open?.(local(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    visitor.close?.(local(name), text);
  });
  for await (const chunk of chunks) {
    file.options.signal?.throwIfAborted();
    sinceTag += chunk.length;
    if (sinceTag > MAX_LINE_LENGTH) {
      throw file.refusal(undefined, `a cell is longer than the limit of ${describeBytes(MAX_LINE_LENGTH)}.`);
    }
    parser.write(decoder.decode(chunk, { stream: true }));
    yield;
  }
  parser.close();
}
