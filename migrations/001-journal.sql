-- 'RPIC', so that another program's database is never taken for ours.
PRAGMA application_id = 1380993347;

CREATE TABLE settings (
  name TEXT PRIMARY KEY,
  value TEXT NOT NULL
) STRICT;

-- One run of the engine, from an empty book, under one rulebook. A change of rulebook starts another on the same day.
CREATE TABLE trading_days (
  id INTEGER PRIMARY KEY,
  day TEXT NOT NULL,
  venue TEXT NOT NULL,
  rulebook TEXT NOT NULL,
  opened_at TEXT NOT NULL,
  ended INTEGER NOT NULL DEFAULT 0
) STRICT;

-- Events are kept as they happened, so that a later correction to the engine does not rewrite history.
CREATE TABLE journal (
  day_id INTEGER NOT NULL,
  seq INTEGER NOT NULL,
  source TEXT NOT NULL,
  command TEXT NOT NULL,
  events TEXT NOT NULL,
  PRIMARY KEY (day_id, seq)
) STRICT, WITHOUT ROWID;

CREATE TRIGGER journal_no_update BEFORE UPDATE ON journal BEGIN
  SELECT RAISE(ABORT, 'the journal is append-only');
END;

CREATE TRIGGER journal_no_delete BEFORE DELETE ON journal BEGIN
  SELECT RAISE(ABORT, 'the journal is append-only');
END;

-- The engine after command `seq`. Only a shortcut: the journal alone restores the day.
CREATE TABLE snapshots (
  day_id INTEGER PRIMARY KEY REFERENCES trading_days,
  seq INTEGER NOT NULL,
  state TEXT NOT NULL,
  sha256 TEXT NOT NULL
) STRICT;

-- What outlives a day: RMO status and symbol settings. Each day's journal opens with these commands.
CREATE TABLE standing_commands (
  venue TEXT NOT NULL,
  type TEXT NOT NULL,
  subject TEXT NOT NULL,
  command TEXT NOT NULL,
  PRIMARY KEY (venue, type, subject)
) STRICT, WITHOUT ROWID;
