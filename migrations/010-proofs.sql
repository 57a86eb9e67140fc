-- A hash chain of every write to a record. `before` and `after` are digests of the row, and null where there was none.
CREATE TABLE record_changes (
  id INTEGER PRIMARY KEY,
  table_name TEXT NOT NULL,
  key TEXT NOT NULL,
  label TEXT NOT NULL,
  before TEXT,
  after TEXT,
  hash TEXT NOT NULL
) STRICT;

CREATE INDEX record_changes_of_days ON record_changes (key) WHERE table_name = 'trading_days';

-- A hash chain for the journal and one for the port messages. A block is the rows `first` to `last` of one day.
CREATE TABLE log_blocks (
  id INTEGER PRIMARY KEY,
  log TEXT NOT NULL,
  day_id INTEGER NOT NULL,
  first INTEGER NOT NULL,
  last INTEGER NOT NULL,
  digest TEXT NOT NULL,
  checks BLOB NOT NULL,
  hash TEXT NOT NULL
) STRICT;

CREATE INDEX log_blocks_by_log ON log_blocks (log);
CREATE INDEX log_blocks_by_day ON log_blocks (day_id, log);

-- The messages of a port that was removed before it was ever used, in the form that their block hashed.
CREATE TABLE removed_messages (
  id INTEGER PRIMARY KEY,
  day_id INTEGER NOT NULL,
  message INTEGER NOT NULL,
  encoded BLOB NOT NULL
) STRICT;

-- The hashes of working state, from a clean stop until the next start.
CREATE TABLE stopped_state (
  table_name TEXT PRIMARY KEY,
  digest TEXT NOT NULL,
  checks BLOB NOT NULL
) STRICT;

-- Records that are files. `path` is from the data folder, and `location` is set while the file lies elsewhere.
CREATE TABLE kept_files (
  path TEXT PRIMARY KEY,
  size INTEGER NOT NULL,
  sha256 TEXT NOT NULL,
  growing INTEGER NOT NULL,
  location TEXT
) STRICT;
