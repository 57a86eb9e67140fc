import type { ReactNode } from 'react';
import type { InvestigationView } from '../../app/features/investigation/host/investigation.ts';
import type { Hints } from '../../app/formats/common/options.ts';
import type { RulebookName } from '../../engine/rulebooks.ts';
import { Select, TextField } from '../kit/fields.tsx';
import { Form, type FormValues } from '../kit/form.tsx';
import { RULEBOOK_CHOICES } from '../kit/rulebooks.ts';
import { openFiles } from './open.ts';

type HintName = keyof Hints;

const FLAGS: Readonly<Record<HintName, RegExp>> = {
  dateOrder: /--date-order/,
  decimal: /--decimal/,
  encoding: /--encoding/,
  date: /--date(?!-)/,
  symbol: /--symbol/,
};

const HINT_NAMES = Object.keys(FLAGS) as HintName[];

/** A reader names the command line's flag for what it cannot tell by itself. */
export function hintsNamedIn(message: string): HintName[] {
  return HINT_NAMES.filter((name) => FLAGS[name].test(message));
}

interface ReadAgainProps {
  readonly current: InvestigationView;
  /** Asks these questions alone. */
  readonly only?: readonly HintName[];
}

/** Answers what the files leave in doubt, and opens them again. */
export function ReadAgain({ current, only }: ReadAgainProps): ReactNode {
  const { hints = {}, rulebook } = current.options;
  const asked = only ?? HINT_NAMES;
  const submit = (values: FormValues): Promise<void> =>
    openFiles({
      files: [...current.chosen],
      rulebook: only ? rulebook : (values.text('rulebook') as RulebookName),
      hints: { ...hints, ...Object.fromEntries(asked.map((name) => [name, values.optional(name)])) },
    });
  const fields: Record<HintName, ReactNode> = {
    dateOrder: (
      <Select
        key="dateOrder"
        name="dateOrder"
        label="01/02/2026 is"
        defaultValue={hints.dateOrder}
        choices={[
          ['', 'Not stated'],
          ['mdy', 'January 2 (month first)'],
          ['dmy', '1 February (day first)'],
        ]}
      />
    ),
    decimal: (
      <Select
        key="decimal"
        name="decimal"
        label="The comma in 1,234 is"
        defaultValue={hints.decimal}
        choices={[
          ['', 'Not stated'],
          ['point', 'A thousands separator'],
          ['comma', 'A decimal comma'],
        ]}
      />
    ),
    encoding: (
      <TextField
        key="encoding"
        name="encoding"
        label="Code page"
        placeholder="such as windows-1251"
        defaultValue={hints.encoding}
      />
    ),
    date: (
      <TextField key="date" name="date" type="date" label="Day, for a file with only times" defaultValue={hints.date} />
    ),
    symbol: <TextField key="symbol" name="symbol" label="Symbol, for a LOBSTER file" defaultValue={hints.symbol} />,
  };
  return (
    <Form submitLabel="Read again" onSubmit={submit}>
      <div className="read-options">
        {!only && <Select name="rulebook" label="Rulebook" defaultValue={rulebook} choices={RULEBOOK_CHOICES} />}
        {asked.map((name) => fields[name])}
      </div>
    </Form>
  );
}
