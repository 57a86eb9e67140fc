CREATE TABLE incidents (
  id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  owner TEXT NOT NULL,
  state TEXT NOT NULL CHECK (state IN ('open', 'waiting', 'closed')),
  opened_at TEXT NOT NULL,
  -- JSON: a journal day, or files by name and SHA-256. Their copies lie in the folder's evidence/, being of any size.
  evidence TEXT NOT NULL
) STRICT;

CREATE TABLE incident_notes (
  id INTEGER PRIMARY KEY,
  incident_id INTEGER NOT NULL REFERENCES incidents,
  author TEXT NOT NULL,
  written_at TEXT NOT NULL,
  text TEXT NOT NULL
) STRICT;

CREATE INDEX incident_notes_by_incident ON incident_notes (incident_id);

CREATE TABLE incident_bookmarks (
  id INTEGER PRIMARY KEY,
  incident_id INTEGER NOT NULL REFERENCES incidents,
  label TEXT NOT NULL,
  -- JSON: the step, and the symbol, order and member on show.
  spot TEXT NOT NULL
) STRICT;

CREATE INDEX incident_bookmarks_by_incident ON incident_bookmarks (incident_id);
