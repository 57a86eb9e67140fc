import { type ReactNode, useState } from 'react';
import type { DeskCommand, Outcome } from '../../../app/features/market/desk.ts';
import { displayPrice, type Price } from '../../../engine/price.ts';
import type { OrderView, SymbolView } from '../../../engine/views.ts';
import { call } from '../../api/client.ts';
import { RoleButton } from '../../kit/button.tsx';
import { FormButton } from '../../kit/dialog.tsx';
import { Checkbox, Select, TextField } from '../../kit/fields.tsx';
import type { FormValues } from '../../kit/form.tsx';
import { formatCount } from '../../kit/format.ts';
import { select } from '../../kit/selection.ts';
import { toast } from '../../kit/toasts.tsx';
import { describeOutcome } from './outcome.ts';
import { readPrice, readShares, readSymbol } from './typed.ts';

export const DESK = ['desk'] as const;

/** Sends a command, and throws the engine's own words if it is rejected. */
async function send(command: DeskCommand): Promise<Outcome> {
  const outcome = await call('market.submit', command);
  const [first] = outcome.events;
  if (first?.type === 'rejected') throw new Error(first.text);
  return outcome;
}

const typable = (price: Price | null | undefined): string => (price == null ? '' : displayPrice(price));

interface SymbolProps {
  readonly symbol: string | undefined;
  /** Absent for a symbol that has had no quote or order today. */
  readonly view: SymbolView | null | undefined;
}

export function AwayQuoteButton({ symbol, view }: SymbolProps): ReactNode {
  async function submit(values: FormValues): Promise<void> {
    const quoted = readSymbol(values.text('symbol'), symbol);
    const [bid, ask] = [readPrice('Bid', values.text('bid')), readPrice('Offer', values.text('ask'))];
    await send({ type: 'quote', symbol: quoted, bid, ask });
    select({ symbol: quoted });
  }
  return (
    <FormButton label="Away quote" title="Set the away quote" submitLabel="Set quote" roles={DESK} onSubmit={submit}>
      <p className="muted">The other markets' best protected bid and offer. A side left blank has no quote.</p>
      <QuoteFields symbol={symbol} view={view} />
    </FormButton>
  );
}

function QuoteFields(props: SymbolProps): ReactNode {
  // The quote goes on moving, and the fields must not move under the person's hands.
  const [{ symbol, view }] = useState(props);
  return (
    <div className="columns">
      <TextField label="Symbol" name="symbol" required defaultValue={symbol} />
      <TextField label="Bid" name="bid" inputMode="decimal" defaultValue={typable(view?.away.bid)} />
      <TextField label="Offer" name="ask" inputMode="decimal" defaultValue={typable(view?.away.ask)} />
    </div>
  );
}

export function TickAndLotButton({ view: { symbol, tick, roundLot } }: { readonly view: SymbolView }): ReactNode {
  const submit = (values: FormValues): Promise<Outcome> =>
    send({ type: 'symbol', symbol, tick: values.text('tick'), roundLot: readShares('Round lot', values.text('lot')) });
  return (
    <FormButton
      label="Tick and lot"
      title={`Tick and round lot of ${symbol}`}
      submitLabel="Save"
      roles={DESK}
      onSubmit={submit}
    >
      <div className="columns">
        <Select
          label="Tick from $1.00 up"
          name="tick"
          defaultValue={displayPrice(tick)}
          choices={[
            ['0.01', '$0.01'],
            ['0.005', '$0.005'],
          ]}
        />
        <TextField label="Round lot" name="lot" inputMode="numeric" required defaultValue={roundLot} />
      </div>
      <p className="muted">Both carry over to later trading days.</p>
    </FormButton>
  );
}

export function CloseDayButton(): ReactNode {
  async function submit(): Promise<void> {
    const { events } = await send({ type: 'close' });
    toast(
      `The day is closed. Orders cancelled: ${formatCount(events.filter(({ type }) => type === 'cancelled').length)}.`,
    );
  }
  return (
    <FormButton
      label="Close day"
      title="Close the day?"
      submitLabel="Cancel every order"
      danger
      roles={DESK}
      onSubmit={submit}
    >
      <p>This cancels every resting order in every symbol, and cannot be undone. Today's totals and tape stay.</p>
    </FormButton>
  );
}

export function CancelButton({ order: { id } }: { readonly order: OrderView }): ReactNode {
  return (
    <RoleButton roles={DESK} onPress={async () => toast(describeOutcome(await send({ type: 'cancel', id })).join(' '))}>
      Cancel order
    </RoleButton>
  );
}

export function ReplaceButton({ order }: { readonly order: OrderView }): ReactNode {
  const [doubts, setDoubts] = useState<string>();
  async function submit(values: FormValues): Promise<void> {
    const qty = readShares('Total shares', values.text('qty'));
    const price = readPrice('Limit', values.text('price'));
    const { symbol, side, entered } = order;
    const found = await call('market.doubts', { symbol, side, qty: qty ?? order.qty, price, peg: entered.peg });
    if (found.length > 0 && values.text('confirmed') !== found.join(' ')) {
      setDoubts(found.join(' '));
      throw new Error('Check the size and the limit, and tick the box if you mean them.');
    }
    setDoubts(undefined);
    toast(describeOutcome(await send({ type: 'replace', id: order.id, qty, price })).join(' '));
  }
  return (
    <FormButton
      label="Replace"
      title={`Replace ${order.id}`}
      submitLabel="Replace order"
      roles={DESK}
      onSubmit={submit}
    >
      <div className="columns">
        <TextField
          label="Total shares"
          name="qty"
          inputMode="numeric"
          defaultValue={order.qty}
          hint={`Counting the ${formatCount(order.qty - order.leaves)} already filled`}
        />
        <TextField label="Limit" name="price" inputMode="decimal" defaultValue={typable(order.limit)} />
      </div>
      <p className="muted">A smaller size keeps the order's place. A larger size or a new price takes a new time.</p>
      {doubts && <Checkbox key={doubts} name="confirmed" value={doubts} label={`${doubts} Replace it anyway.`} />}
    </FormButton>
  );
}
