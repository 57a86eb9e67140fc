import { parseTradeId } from '../../../../engine/events.ts';
import type { RecordedTrade } from '../../../formats/common/records.ts';
import type { Step } from '../../../replay/core/step.ts';
import { clockText, dollars, shares } from '../../../runtime/wording.ts';
import { isoTime } from '../input/steps.ts';
import { tradeText } from './discrepancies.ts';
import type { Remark } from './remarks.ts';

type Amended = Pick<RecordedTrade, 'taker' | 'maker' | 'qty' | 'price'>;

/** Tells of a break, or of a correction to `corrected`, that `step` made. */
export function amendmentRemark(
  step: Pick<Step, 'seq' | 'time'>,
  tradeId: string,
  trade: Amended,
  corrected?: Pick<Amended, 'qty' | 'price'>,
): Remark {
  const time = isoTime(step.time);
  const when = time ? `at ${clockText(time)} on ${time.slice(0, 10)}` : `at step ${step.seq}`;
  const fate = corrected
    ? `corrected ${when} to ${shares(corrected.qty)} at ${dollars(corrected.price)}`
    : `broken ${when}. It counts in no total, and its shares returned to neither order`;
  return {
    kind: 'amendment',
    seq: step.seq,
    time,
    tradeSeq: parseTradeId(tradeId)?.seq ?? 0,
    taker: trade.taker,
    maker: trade.maker,
    broken: corrected ? 0 : trade.qty,
    text: `The trade (${tradeText(trade, trade.qty)}) was ${fate}.`,
    forParty: `The trade of ${shares(trade.qty)} at ${dollars(trade.price)} was ${fate}.`,
  };
}
