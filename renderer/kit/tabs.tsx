import type { ReactNode } from 'react';
import { Tabs as AriaTabs, Tab, TabList, TabPanel } from 'react-aria-components';

export interface TabSpec<Id extends string> {
  readonly id: Id;
  readonly title: string;
  readonly content: ReactNode;
}

interface TabsProps<Id extends string> {
  readonly label: string;
  readonly tabs: readonly TabSpec<Id>[];
  /** Leave both out, and the tabs keep their own state. */
  readonly selected?: Id;
  readonly onSelect?: (id: Id) => void;
  /** Controls at the right of the tabs. */
  readonly actions?: ReactNode;
}

export function Tabs<Id extends string>({ label, tabs, selected, onSelect, actions }: TabsProps<Id>): ReactNode {
  return (
    <AriaTabs className="tabs" selectedKey={selected} onSelectionChange={(id) => onSelect?.(id as Id)}>
      <div className="tab-bar">
        <TabList aria-label={label} className="tab-list">
          {tabs.map(({ id, title }) => (
            <Tab key={id} id={id} className="tab">
              {title}
            </Tab>
          ))}
        </TabList>
        {actions}
      </div>
      {tabs.map(({ id, content }) => (
        <TabPanel key={id} id={id} className="panel-body">
          {content}
        </TabPanel>
      ))}
    </AriaTabs>
  );
}
