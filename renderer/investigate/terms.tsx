import type { ReactNode } from 'react';

export const TERMS = {
  reach:
    'The furthest price to which an Enhanced RPI Order can step up: its ranked price and step-up range together, cut to a whole tick or the midpoint.',
  ranked:
    'The price at which an order holds its place in the queue. Sliding, a peg or the NBBO may keep it short of its limit.',
  'step-up target': 'The price that an Enhanced RPI Order must pay to go ahead of the first order in line.',
  'step-up': 'How far beyond its ranked price an Enhanced RPI Order may go, to gain priority with a Retail Order.',
  'Enhanced RPI': 'An RPI Order with a step-up range, within which it may improve its price to gain priority.',
  RPI: 'Retail Price Improvement: hidden interest that trades only with Retail Orders, at a price better than the NBBO.',
  'Type 1': 'A Retail Order that trades only with interest that improves on the NBBO. The rest is cancelled.',
  'Type 2': 'A Retail Order that takes price-improving interest first, and then the rest of the book.',
  NBBO: "The national best bid and offer: the better of the away markets' protected quotes and this book's displayed round lots.",
  NBB: 'The national best bid.',
  NBO: 'The national best offer.',
  RLI: 'Retail Liquidity Identifier: the public sign that RPI interest rests on a side. It gives no price or size.',
  midpoint: 'Halfway between the national best bid and offer.',
  discretion: 'A hidden range beyond its ranked price within which an order will trade.',
  'clearing price': "Under the earlier rulebooks, the one price at which all of a Retail Order's RPI fills are made.",
} as const;

export type TermName = keyof typeof TERMS;

const NAMES = Object.keys(TERMS) as TermName[];
/** A term that begins another comes after it in `TERMS`. */
const ANY_TERM = new RegExp(`(?<![\\w:-])(${NAMES.join('|')})(?![\\w:-])`);

export function Term({ name, children }: { readonly name: TermName; readonly children?: ReactNode }): ReactNode {
  return (
    <abbr className="term" title={TERMS[name]}>
      {children ?? name}
    </abbr>
  );
}

/** A sentence in which each term tells its meaning to the pointer. */
export function WithTerms({ text }: { readonly text: string }): ReactNode {
  return text.split(ANY_TERM).map((part, at) => (at % 2 ? <Term key={at} name={part as TermName} /> : part));
}

/** The same meanings for the keyboard, which cannot rest on a word. */
export function TermList({ texts }: { readonly texts: readonly string[] }): ReactNode {
  const used = new Set(texts.flatMap((text) => text.split(ANY_TERM).filter((_, at) => at % 2)));
  if (used.size === 0) return null;
  return (
    <details className="terms">
      <summary>What the terms mean</summary>
      <dl>
        {NAMES.filter((name) => used.has(name)).map((name) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{TERMS[name]}</dd>
          </div>
        ))}
      </dl>
    </details>
  );
}
