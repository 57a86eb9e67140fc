-- A member's FIX or BOE connection. `settings` is JSON; the password is kept only as a hash.
CREATE TABLE ports (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE COLLATE NOCASE,
  member TEXT NOT NULL,
  protocol TEXT NOT NULL,
  enabled INTEGER NOT NULL,
  settings TEXT NOT NULL,
  password_hash TEXT
) STRICT;

-- `run` rises each time the numbering starts again from 1.
CREATE TABLE port_sessions (
  port INTEGER PRIMARY KEY REFERENCES ports ON DELETE CASCADE,
  run INTEGER NOT NULL,
  next_in INTEGER NOT NULL,
  next_out INTEGER NOT NULL,
  logon_day TEXT,
  options TEXT NOT NULL
) STRICT;

-- The message log, which is also what a resend reads. A message came after entry `journal_seq` of day `day_id`.
CREATE TABLE port_messages (
  id INTEGER PRIMARY KEY,
  port INTEGER NOT NULL REFERENCES ports ON DELETE CASCADE,
  day_id INTEGER NOT NULL,
  journal_seq INTEGER NOT NULL,
  time TEXT NOT NULL,
  direction TEXT NOT NULL,
  run INTEGER NOT NULL,
  seq INTEGER,
  type TEXT NOT NULL,
  bytes BLOB NOT NULL,
  decoded TEXT,
  note TEXT,
  -- Made while the member was away, and not yet asked for.
  owed INTEGER NOT NULL
) STRICT;

CREATE INDEX port_messages_by_day ON port_messages (day_id);
CREATE INDEX port_messages_sent ON port_messages (port, run, seq) WHERE direction = 'out';
CREATE INDEX port_messages_owed ON port_messages (port, run, seq) WHERE owed;

-- Live orders that came through a port, by the engine's id. `state` is JSON.
CREATE TABLE port_orders (
  id TEXT PRIMARY KEY,
  state TEXT NOT NULL
) STRICT, WITHOUT ROWID;

-- The ClOrdIDs that a port has finished with today: they tell a late cancel from a wrong one, and a resent order
-- from a new one. `status` is the order's last.
CREATE TABLE spent_cl_ord_ids (
  day TEXT NOT NULL,
  port INTEGER NOT NULL,
  cl_ord_id TEXT NOT NULL,
  order_id TEXT NOT NULL,
  status TEXT NOT NULL,
  PRIMARY KEY (day, port, cl_ord_id)
) STRICT, WITHOUT ROWID;

CREATE TABLE feed_sequences (
  day TEXT PRIMARY KEY,
  next INTEGER NOT NULL
) STRICT, WITHOUT ROWID;
