import type { ReactNode } from 'react';
import {
  type Bookmark,
  INCIDENT_STATES,
  type Incident,
  type IncidentState,
  STATE_NAMES,
} from '../../app/features/investigation/incidents/vocabulary.ts';
import { WORKING_ROLES } from '../../app/runtime/roles.ts';
import { call, messageOf } from '../api/client.ts';
import { saveFile } from '../api/files.ts';
import { createStore } from '../api/store.ts';
import { useQuery } from '../api/use-query.ts';
import { Button, RoleButton } from '../kit/button.tsx';
import { FormButton } from '../kit/dialog.tsx';
import { Select, TextArea, TextField } from '../kit/fields.tsx';
import { dayAndTime } from '../kit/format.ts';
import { Scroller } from '../kit/panel.tsx';
import { toast } from '../kit/toasts.tsx';
import { destinationOf } from './cursor.ts';
import { showInstead } from './open.ts';
import './why.css';

export const chosenIncident = createStore<number | undefined>(undefined);

export async function exportIncident(incident: number): Promise<void> {
  try {
    const file = await call('investigation.exportIncident', { incident });
    await saveFile(file);
    toast(`Incident ${incident} is exported as ${file.name}.`);
  } catch (error) {
    toast(messageOf(error), 'danger');
  }
}

/** Opens an incident's records, unless they are on show, and goes to a bookmark. */
export function reopen(incident: number, bookmark: Bookmark | undefined): Promise<void> {
  return showInstead(call('investigation.openIncident', { incident }), bookmark && destinationOf(bookmark));
}

/** An incident of this console, to read and to work on. */
export function KeptIncident({ id }: { readonly id: number }): ReactNode {
  const { data: incident } = useQuery('investigation.incident', { incident: id });
  const { data: operators = [] } = useQuery('investigation.owners');
  if (!incident) return null;
  const { title, owner, state, bookmarks } = incident;
  const owners = new Map([[owner, owner], ...operators.map(({ username, name }) => [username, name] as const)]);
  const isClosed = state === 'closed';
  return (
    <IncidentView
      incident={incident}
      onGo={(bookmark) => reopen(id, bookmark)}
      onRemove={
        isClosed
          ? undefined
          : (bookmark) => call('investigation.removeBookmark', { incident: id, bookmark: bookmark.id })
      }
    >
      <Button onPress={() => reopen(id, bookmarks[0])}>Open</Button>
      <FormButton
        label="Edit…"
        title={`Incident ${id}`}
        roles={WORKING_ROLES}
        submitLabel="Save"
        onSubmit={(values) =>
          call('investigation.updateIncident', {
            incident: id,
            title: values.text('title'),
            owner: values.text('owner'),
            state: values.text('state') as IncidentState,
          })
        }
      >
        <TextField name="title" label="Title" maxLength={200} defaultValue={title} />
        <Select name="owner" label="Owner" defaultValue={owner} choices={[...owners]} />
        <Select
          name="state"
          label="State"
          defaultValue={state}
          choices={INCIDENT_STATES.map((each) => [each, STATE_NAMES[each]])}
        />
      </FormButton>
      <FormButton
        label="Add note…"
        title="Add a note"
        roles={WORKING_ROLES}
        disabled={isClosed}
        submitLabel="Add"
        onSubmit={(values) => call('investigation.addNote', { incident: id, text: values.text('text') })}
      >
        <TextArea name="text" label="Note" rows={6} hint="A note cannot be changed afterwards." />
      </FormButton>
      <RoleButton roles={WORKING_ROLES} onPress={() => exportIncident(id)}>
        Export archive
      </RoleButton>
    </IncidentView>
  );
}

interface ViewProps {
  readonly incident: Incident;
  readonly onGo: (bookmark: Bookmark) => unknown;
  readonly onRemove?: (bookmark: Bookmark) => unknown;
  /** What can be done with it. */
  readonly children: ReactNode;
}

export function IncidentView({ incident, onGo, onRemove, children }: ViewProps): ReactNode {
  const { id, title, owner, state, openedAt, bookmarks, notes } = incident;
  return (
    <Scroller>
      <article className="incident stack" aria-label={`Incident ${id}`}>
        <div>
          <h3 className="typed">{title}</h3>
          <small>
            {STATE_NAMES[state]} · owned by {owner} · opened {dayAndTime(openedAt)}
          </small>
        </div>
        <div className="row">{children}</div>
        <ul aria-label="Bookmarks">
          {bookmarks.map((bookmark) => (
            <li key={bookmark.id}>
              <button type="button" className="link typed" onClick={() => onGo(bookmark)}>
                {bookmark.label}
              </button>
              {onRemove && (
                <RoleButton
                  roles={WORKING_ROLES}
                  variant="quiet"
                  aria-label={`Remove ${bookmark.label}`}
                  onPress={() => onRemove(bookmark)}
                >
                  Remove
                </RoleButton>
              )}
            </li>
          ))}
        </ul>
        {notes.map(({ id: key, author, writtenAt, text }) => (
          <div key={key}>
            <small>
              {author}, {dayAndTime(writtenAt)}
            </small>
            <p className="typed">{text}</p>
          </div>
        ))}
      </article>
    </Scroller>
  );
}
