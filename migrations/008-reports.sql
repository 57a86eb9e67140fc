-- Market-wide figures, imported from a daily file. The averages are decimal text, as they were given.
CREATE TABLE consolidated_days (
  day TEXT PRIMARY KEY,
  volume INTEGER,
  inside_size TEXT,
  effective_spread TEXT,
  midpoint_volume INTEGER,
  lit_volume INTEGER,
  made_up INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

-- A lead for a person. `fingerprint` names the thing seen, so that it is never raised twice.
CREATE TABLE alerts (
  id INTEGER PRIMARY KEY,
  fingerprint TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL,
  day TEXT NOT NULL,
  venue TEXT,
  member TEXT NOT NULL,
  account TEXT,
  summary TEXT NOT NULL,
  occurrences INTEGER NOT NULL,
  -- JSON: the symbols concerned, the thresholds then in force, the files (null for the journal), and the evidence.
  symbols TEXT NOT NULL,
  thresholds TEXT NOT NULL,
  files TEXT,
  evidence TEXT NOT NULL,
  raised_at TEXT NOT NULL,
  state TEXT NOT NULL DEFAULT 'open' CHECK (state IN ('open', 'dismissed', 'attached')),
  assignee TEXT,
  -- Why it was dismissed, or where it was attached.
  outcome TEXT
) STRICT;

CREATE INDEX alerts_by_state ON alerts (state, day, id);

CREATE TRIGGER alerts_no_delete BEFORE DELETE ON alerts BEGIN
  SELECT RAISE(ABORT, 'an alert is dismissed, never deleted');
END;
