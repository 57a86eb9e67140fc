-- An ended day whose journal and port messages are in Parquet files. `contents` is JSON, and lists the files.
CREATE TABLE sealed_days (
  day_id INTEGER PRIMARY KEY REFERENCES trading_days,
  commands INTEGER NOT NULL,
  messages INTEGER NOT NULL,
  -- The ids of its port messages. Null if it has none.
  first_message INTEGER,
  last_message INTEGER,
  bytes INTEGER NOT NULL,
  contents TEXT NOT NULL
) STRICT;

CREATE TRIGGER sealed_days_no_update BEFORE UPDATE ON sealed_days BEGIN
  SELECT RAISE(ABORT, 'a sealed day never changes');
END;

CREATE TRIGGER sealed_days_no_delete BEFORE DELETE ON sealed_days BEGIN
  SELECT RAISE(ABORT, 'a sealed day never changes');
END;

DROP TRIGGER IF EXISTS journal_no_delete;

CREATE TRIGGER journal_no_delete BEFORE DELETE ON journal
WHEN NOT EXISTS (SELECT 1 FROM sealed_days WHERE day_id = old.day_id) BEGIN
  SELECT RAISE(ABORT, 'the journal is append-only');
END;
