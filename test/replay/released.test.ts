import { expect, test } from 'vitest';
import released from '../fixtures/venue-day-1a750c5.json' with { type: 'json' };
import { BIN } from '../support/cli.ts';
import { digestOf, QUESTIONS } from './released-output.ts';

test.each(Object.keys(QUESTIONS))(
  "%s gives release 1a750c5's output on a venue's day, new fields aside",
  (question) => {
    expect(digestOf(BIN, question)).toBe(released[question]);
  },
  60_000,
);
