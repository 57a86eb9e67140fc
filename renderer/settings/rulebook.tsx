import { type ReactNode, useState } from 'react';
import { RULEBOOKS } from '../../engine/rulebooks.ts';
import { call } from '../api/client.ts';
import { useStatus } from '../api/status.ts';
import { FormButton } from '../kit/dialog.tsx';
import { Select } from '../kit/fields.tsx';
import { Notice } from '../kit/notice.tsx';
import { Facts, Panel } from '../kit/panel.tsx';
import { RULEBOOK_CHOICES } from '../kit/rulebooks.ts';

export function RulebookPanel(): ReactNode {
  const { day } = useStatus();
  const { venue, rule, filing } = RULEBOOKS[day.rulebook];
  const [rulebook, setRulebook] = useState(day.rulebook);
  return (
    <Panel title="Venue and rulebook" padded>
      <Facts
        facts={[
          ['Venue', `${venue}, Rule ${rule}`],
          ['Rulebook', day.rulebook],
          ['Filing', filing],
        ]}
      />
      <div className="row">
        <FormButton
          label="Change rulebook"
          roles={['desk', 'administrator']}
          title="Change the venue and rulebook"
          submitLabel="Close the day and change"
          danger
          onSubmit={() => call('system.setRulebook', { rulebook })}
        >
          <Select label="Rulebook" choices={RULEBOOK_CHOICES} value={rulebook} onChange={setRulebook} />
          <Notice tone="warning">
            This cancels every resting order and starts a new journal. RMO status is held for each venue, so only the
            new venue's RMOs may send Retail Orders.
          </Notice>
        </FormButton>
      </div>
    </Panel>
  );
}
