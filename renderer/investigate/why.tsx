import type { ReactNode } from 'react';
import type { Life } from '../../app/features/investigation/explain/life.ts';
import type { Explanation, Sentence } from '../../app/features/investigation/explain/vocabulary.ts';
import type { Query } from '../api/use-query.ts';
import { Button } from '../kit/button.tsx';
import { alignedPrice } from '../kit/columns.ts';
import { formatCount, plural, priceText, timeOfDay } from '../kit/format.ts';
import { Notice } from '../kit/notice.tsx';
import { Scroller } from '../kit/panel.tsx';
import { toast } from '../kit/toasts.tsx';
import { RLI_NAMES } from '../trading/words.ts';
import { FindingNotice } from './finding.tsx';
import { Term, TermList, WithTerms } from './terms.tsx';
import './why.css';
import { orderOfMember } from './words.ts';

interface WhyProps {
  readonly query: Query<Explanation>;
  /** Asks about another order at this step, or about this order at another. */
  readonly onAsk: (seq: number, order: string) => void;
}

/** One step explained: the answer first, and then the evidence for it. */
export function Why({ query: { data: why, error, isLoading }, onAsk }: WhyProps): ReactNode {
  if (!why)
    return (
      <Scroller>
        {error ? <Notice tone="danger">{error}</Notice> : <p className="muted">Asking the engine…</p>}
      </Scroller>
    );
  const { seq, time, symbol, market, origin, findings, answer, forMember, member, story, queue, life, readUpTo } = why;
  const facts = [
    symbol,
    time ? timeOfDay(time, 'exact') : `step ${seq}`,
    // The book beside this shows the market after the step, which may differ.
    market &&
      `before: NBBO ${priceText(market.nbbo.bid)} × ${priceText(market.nbbo.ask)}, RLI ${RLI_NAMES[market.rli]}`,
  ];
  const copy = async (text: string): Promise<void> => {
    await navigator.clipboard.writeText(text);
    toast('Copied. It tells only of the member’s own order and the public feed.');
  };
  return (
    <Scroller key={`${seq} ${why.order}`}>
      <article className="why stack" aria-label="Why" aria-busy={isLoading}>
        <div className="row">
          <span className="muted why-facts">{facts.filter(Boolean).join(' · ')}</span>
          {forMember && (
            <Button variant="quiet" onPress={() => copy(forMember)}>
              Copy for {member}
            </Button>
          )}
        </div>
        {readUpTo !== undefined && (
          <Notice>
            The order's life and the audit go only as far as step {formatCount(readUpTo)}, the last one read.
          </Notice>
        )}
        {findings.map((finding) => (
          <FindingNotice key={finding.text} finding={finding} />
        ))}
        {why.doubts && (
          <Notice tone="warning">
            <strong>In doubt.</strong> {why.doubts.join(' ')}
          </Notice>
        )}
        <section className="answer" aria-label="Answer">
          <Sentences sentences={answer} as="p" />
        </section>
        {queue && <Queue queue={queue} focus={why.order} onChoose={(order) => onAsk(seq, order)} />}
        {story.length > 0 && (
          <section>
            <h3>What the engine decided</h3>
            <ol>
              <Sentences sentences={story} as="li" />
            </ol>
          </section>
        )}
        {life && <LifeTable life={life} seq={seq} onChoose={(chosen) => onAsk(chosen, life.id)} />}
        <TermList texts={[...answer, ...story].map(({ text }) => text).concat(queue ? 'ranked reach' : [])} />
        {origin && <small>From {origin}.</small>}
      </article>
    </Scroller>
  );
}

function Sentences({
  sentences,
  as: Tag,
}: {
  readonly sentences: readonly Sentence[];
  readonly as: 'p' | 'li';
}): ReactNode {
  return sentences.map(({ text, rule }, index) => (
    <Tag key={index}>
      <WithTerms text={text} /> {rule && <cite>{rule}</cite>}
    </Tag>
  ));
}

interface QueueProps {
  readonly queue: NonNullable<Explanation['queue']>;
  readonly focus: string | undefined;
  readonly onChoose: (order: string) => void;
}

function Queue({ queue: { side, rows, omitted }, focus, onChoose }: QueueProps): ReactNode {
  return (
    <section>
      <h3>The {side === 'buy' ? 'bids' : 'offers'} that it met, in priority</h3>
      <table className="table" aria-label="Queue">
        <thead>
          <tr>
            <th>Order</th>
            <th>Type</th>
            <th className="number">Shares</th>
            <th className="number">
              <Term name="ranked">Ranked</Term>
            </th>
            <th className="number">
              <Term name="reach">Reach</Term>
            </th>
            <th>Outcome</th>
          </tr>
        </thead>
        <tbody>
          {rows.map(({ key, member, kind, qty, price, reach, outcome, filled }) => (
            <tr key={key} aria-current={key === focus}>
              <td>
                <button type="button" className="link" title="Explain for this order" onClick={() => onChoose(key)}>
                  {orderOfMember(key, member)}
                </button>
              </td>
              <td>{kind}</td>
              <td className="number">{formatCount(qty)}</td>
              <td className="number">{alignedPrice(price)}</td>
              <td className="number">{reach && alignedPrice(reach)}</td>
              <td title={outcome.rule}>{filled > 0 ? <strong>{outcome.text}</strong> : outcome.text}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {omitted > 0 && <small>At least {plural(omitted, 'more order')} rested behind these.</small>}
    </section>
  );
}

function LifeTable({
  life,
  seq,
  onChoose,
}: {
  readonly life: Life;
  readonly seq: number;
  readonly onChoose: (seq: number) => void;
}): ReactNode {
  const { id, state, filled, entries, isAbridged } = life;
  return (
    <section>
      <h3>
        The life of order {id}: {state !== 'unknown' && `${state}, `}
        {plural(filled, 'share')} traded
      </h3>
      <table className="table life" aria-label="Life">
        <tbody>
          {entries.map((entry, index) => (
            <tr key={index} aria-current={entry.seq === seq} className={entry.kind === 'missed' ? 'muted' : undefined}>
              <td>
                <button type="button" className="link" onClick={() => onChoose(entry.seq)}>
                  {entry.time ? timeOfDay(entry.time) : `step ${entry.seq}`}
                </button>
              </td>
              <td>{entry.text}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {isAbridged && <small>Repricings and others' trades further from this moment are not listed.</small>}
    </section>
  );
}
