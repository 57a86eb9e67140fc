import type { Banners } from '../../runtime/banners.ts';
import type { Sample } from './meter.ts';

const MB = 2 ** 20;
const DEEP_QUEUE = 10_000;
const SLOW_MS = 1_000;
const SLOW_SAMPLES = 3;

/** The alarm ends a tenth above its limit, so that a disk at the limit raises one and not hundreds. */
export function checkDisk(banners: Banners, freeBytes: number, lowDiskMb: number): void {
  if (freeBytes >= lowDiskMb * MB * 1.1) banners.clear('disk');
  if (freeBytes >= lowDiskMb * MB) return;
  const limit = lowDiskMb.toLocaleString('en-US');
  const text = `The data folder's disk has less than ${limit} MB left. Free some space: trading stops when it is full.`;
  banners.raise({ key: 'disk', tone: 'danger', text });
}

/** Each member has one piece of work in the queue at a time, so a long wait counts as much as a long queue. */
export function checkQueue(banners: Banners, samples: readonly Sample[]): void {
  const latest = samples.slice(-SLOW_SAMPLES);
  const isDeep = latest.some(({ queueDepth }) => queueDepth >= DEEP_QUEUE);
  const slow = latest.filter(({ acknowledgement }) => (acknowledgement?.p99 ?? 0) >= SLOW_MS).length;
  if (isDeep || slow === SLOW_SAMPLES) {
    const text =
      'The venue is falling behind: commands wait too long for their commit. Look at the rates under Health.';
    banners.raise({ key: 'queue', tone: 'danger', text });
  } else if (slow === 0) banners.clear('queue');
}
