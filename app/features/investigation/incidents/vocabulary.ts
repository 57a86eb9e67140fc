export const INCIDENT_STATES = ['open', 'waiting', 'closed'] as const;

export type IncidentState = (typeof INCIDENT_STATES)[number];

export const STATE_NAMES: Readonly<Record<IncidentState, string>> = {
  open: 'Open',
  waiting: 'Waiting for an answer',
  closed: 'Closed',
};

/** A moment, and what was being looked at in it. */
export interface Spot {
  readonly seq: number;
  readonly time?: string | null;
  readonly symbol?: string;
  readonly order?: string;
  readonly member?: string;
}

export interface Bookmark extends Spot {
  readonly id: number;
  readonly label: string;
}

export interface Note {
  readonly id: number;
  readonly author: string;
  readonly writtenAt: string;
  readonly text: string;
}

export interface Incident {
  readonly id: number;
  readonly title: string;
  /** A username. */
  readonly owner: string;
  readonly state: IncidentState;
  readonly openedAt: string;
  readonly notes: readonly Note[];
  readonly bookmarks: readonly Bookmark[];
}

/** What an archive says of itself. */
export interface Archived {
  readonly incident: Incident;
  readonly version: string;
  readonly exportedAt: string;
  readonly exportedBy: string;
  /** Of the trades and findings that its inputs gave where it was made. */
  readonly digest: string;
}
