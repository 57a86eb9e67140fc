import { type ReactNode, useState } from 'react';
import type { Restriction } from '../../../app/features/market/restrictions.ts';
import { describeAttribution } from '../../../app/features/market/vocabulary.ts';
import type { FormValues } from '../../kit/form.tsx';

/** In a form that lifts a halt or block: the one that stood when the form opened. The host lifts no other. */
export function SeenRestriction(props: { readonly verb: string; readonly restriction: Restriction | null }): ReactNode {
  const [{ verb, restriction }] = useState(props);
  return (
    <p>
      <input type="hidden" name="record" value={restriction?.record ?? ''} />
      {restriction ? `${verb} ${describeAttribution(restriction)}` : `${verb} with no record of who did it.`}
    </p>
  );
}

export const seenRecord = (values: FormValues): number | null => Number(values.text('record')) || null;
