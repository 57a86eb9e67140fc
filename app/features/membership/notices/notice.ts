import type { Member } from '../records/records.ts';
import { type Letterhead, letterhead } from '../records/settings.ts';
import type { View } from '../records/store.ts';
import { fullName, type Person, type VenueName } from '../records/vocabulary.ts';

export type Fact = readonly [label: string, value: string];
export type Section = readonly [heading: string, ...paragraphs: string[]];

export interface Signature extends Person {
  /** What the person did: `Decided by`. */
  readonly capacity: string;
}

/** Everything that a notice or a letter says. */
export interface Notice {
  readonly mpid: string;
  readonly venue: VenueName;
  /** Such as `BYX-RETL-2`, for the second decision on RETL at BYX. */
  readonly reference: string;
  readonly letterhead: Letterhead;
  readonly title: string;
  readonly particulars: readonly Fact[];
  readonly sections: readonly Section[];
  readonly signatures: readonly Signature[];
}

/** NYSE's rule is cited whole, since its paragraphs are not lettered as Cboe's are. */
export const EXCHANGES: Readonly<Record<VenueName, { name: string; cite(paragraph: string): string }>> = {
  BYX: { name: 'Cboe BYX Exchange, Inc.', cite: (paragraph) => `Rule 11.24${paragraph}` },
  EDGX: { name: 'Cboe EDGX Exchange, Inc.', cite: (paragraph) => `Rule 11.21${paragraph}` },
  NYSE: { name: 'New York Stock Exchange LLC', cite: () => 'Rule 107C' },
};

export function letterheadOf({ settings }: View, venue: VenueName): Letterhead {
  const stored = settings.letterheads.get()[venue] ?? letterhead.parse({});
  return { ...stored, name: stored.name || EXCHANGES[venue].name };
}

export function addressOf(member: Member): Fact[] {
  const [contact] = member.contacts;
  const facts: Fact[] = [
    ['Member', [fullName(member), member.address].filter(Boolean).join('\n')],
    ['MPID and CRD number', `${member.mpid}, CRD ${member.crd}`],
    ['Attention', [contact?.name, contact?.title].filter(Boolean).join(', ')],
  ];
  return facts.filter(([, value]) => value);
}

/** Follows "Send it": `by email to …, or by hand, courier or mail to …`. */
export function waysToSend(addressee: string, address: string, email: string): string {
  const place = address ? `, ${address.replace(/,?\s*\n\s*/g, ', ')}` : ', at its principal office';
  return `${email ? `by email to ${email}, or ` : ''}by hand, courier or mail to ${addressee}${place}`;
}

export function waysToReply({ name, department, address, email }: Letterhead): string {
  return waysToSend([department, name].filter(Boolean).join(', '), address, email);
}
