import { type Nanos, nanosOf } from './instant.ts';

/** The host's only source of the time, so that tests can set the date. */
export type Clock = () => Nanos;

export const systemClock: Clock = () => nanosOf(Date.now());
