import type { Readable } from 'node:stream';

/** The first match in a child's output. The stream goes on being drained, so the child never blocks. */
export function firstMatch(output: Readable, pattern: RegExp) {
  return new Promise<string>((resolve, reject) => {
    let text = '';
    output.on('data', (chunk) => {
      text += chunk;
      const match = pattern.exec(text.slice(0, text.lastIndexOf('\n') + 1));
      if (match) resolve(match[0]);
    });
    output.on('end', () => reject(new Error(`The output ended without ${pattern}:\n${text}`)));
  });
}
