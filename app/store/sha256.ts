import { createHash, hash } from 'node:crypto';

export const SHA256_HEX = /^[0-9a-f]{64}$/;

export function sha256(data: string | Uint8Array): string {
  return hash('sha256', data, 'hex');
}

export function sha256OfChunks(chunks: Iterable<Uint8Array>): string {
  const running = createHash('sha256');
  for (const chunk of chunks) running.update(chunk);
  return running.digest('hex');
}
