import { canonicalSymbol } from '../../../app/protocol/symbology.ts';
import './ticket.css';
import { type ReactNode, type SyntheticEvent, useEffect, useState } from 'react';
import { SIDES } from '../../../engine/commands.ts';
import { RULEBOOKS } from '../../../engine/rulebooks.ts';
import { useStatus } from '../../api/status.ts';
import { Button, RoleButton } from '../../kit/button.tsx';
import { Select, TextField } from '../../kit/fields.tsx';
import { Panel } from '../../kit/panel.tsx';
import { select, useSelection } from '../../kit/selection.ts';
import { SIDE_NAMES } from '../../trading/words.ts';
import { DESK } from '../entry/controls.tsx';
import { ConfirmOrder } from './confirm.tsx';
import { type Draft, type Field, fieldsOf, orderOf } from './draft.ts';
import { formsFor, LIMIT } from './forms.ts';
import { Control, MemberField } from './inputs.tsx';
import { useSending } from './sending.ts';

const BLANK: Draft = { title: LIMIT.title, symbol: '', member: '', side: 'buy', qty: '100' };

export function Ticket(): ReactNode {
  const rulebook = RULEBOOKS[useStatus().day.rulebook];
  const { symbol, member } = useSelection();
  const [draft, setDraft] = useState(BLANK);
  const [isExpanded, setExpanded] = useState(false);
  const change = (changed: Partial<Draft>): void => setDraft((before) => ({ ...before, ...changed }));
  const { isBusy, answer, doubted, offer, confirm, dismiss } = useSending((order, { events, resting }) => {
    change({ id: '' });
    const [accepted] = events;
    const symbol = accepted?.type === 'accepted' ? accepted.symbol : order.symbol;
    select({ symbol, order: resting?.id, member: order.member });
  });
  useEffect(() => setDraft((before) => ({ ...before, symbol: symbol ?? before.symbol })), [symbol]);
  useEffect(() => setDraft((before) => ({ ...before, member: member ?? before.member })), [member]);

  const forms = formsFor(rulebook);
  const form = forms.find(({ title }) => title === draft.title) ?? LIMIT;
  const fields = fieldsOf(draft, form, rulebook);
  const more = fields.filter((field) => !field.isMain);
  const setCount = more.filter((field) => field.isSet).length;
  const control = (field: Field): ReactNode => (
    <Control key={field.name} field={field} onChange={(value) => change({ [field.name]: value })} />
  );

  function submit(event: SyntheticEvent): void {
    event.preventDefault();
    void offer(() => orderOf(draft, form, fields));
  }

  return (
    <Panel
      title="Ticket"
      className="ticket"
      actions={
        <>
          <Select
            label="Order type"
            hideLabel
            value={form.title}
            choices={forms.map(({ title }) => [title, title])}
            // A default of one type, such as a limit order's Day, must not become a choice in another.
            onChange={(title) => change({ title, tif: undefined, peg: undefined })}
          />
          <fieldset className="sides" aria-label="Side">
            {SIDES.map((side) => (
              <Button key={side} className={side} aria-pressed={draft.side === side} onPress={() => change({ side })}>
                {SIDE_NAMES[side]}
              </Button>
            ))}
          </fieldset>
        </>
      }
    >
      <form onSubmit={submit}>
        <div className="ticket-fields">
          <div className="ticket-grid">
            <TextField
              label="Symbol"
              value={draft.symbol}
              onChange={(symbol) => change({ symbol })}
              onBlur={() => change({ symbol: canonicalSymbol(draft.symbol) })}
            />
            <MemberField
              value={draft.member}
              isRetail={form.implies?.retail !== undefined}
              onChange={(text) => change({ member: text })}
            />
            <TextField label="Shares" inputMode="numeric" value={draft.qty} onChange={(qty) => change({ qty })} />
          </div>
          <div className="columns">{fields.filter((field) => field.isMain).map(control)}</div>
          {isExpanded && <div className="ticket-grid">{more.filter(({ kind }) => kind !== 'flag').map(control)}</div>}
          {isExpanded && <div className="row">{more.filter(({ kind }) => kind === 'flag').map(control)}</div>}
        </div>
        <div className="ticket-send">
          <Button variant="quiet" aria-expanded={isExpanded} onPress={() => setExpanded(!isExpanded)}>
            {isExpanded ? 'Fewer' : 'More'} instructions{setCount > 0 && ` (${setCount} set)`}
          </Button>
          <RoleButton roles={DESK} type="submit" variant="primary" className={`send-${draft.side}`} aria-busy={isBusy}>
            Send {draft.side} order
          </RoleButton>
        </div>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long list of fills must scroll by keyboard */}
        <output className={answer?.isRefused ? 'refused' : undefined} aria-label="Outcome" tabIndex={0}>
          {answer?.text ?? <span className="muted">The order's fills, or why it was rejected, will show here.</span>}
        </output>
      </form>
      {doubted && <ConfirmOrder {...doubted} onConfirm={confirm} onClose={dismiss} />}
    </Panel>
  );
}
