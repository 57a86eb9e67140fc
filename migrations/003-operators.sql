-- An operator is disabled, never deleted, because records name them.
CREATE TABLE operators (
  username TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  roles TEXT NOT NULL,
  passphrase_hash TEXT NOT NULL,
  enabled INTEGER NOT NULL DEFAULT 1
) STRICT;

-- Stored, so that a restart does not lift the throttle.
CREATE TABLE sign_in_failures (
  username TEXT PRIMARY KEY,
  failures INTEGER NOT NULL,
  last_ms INTEGER NOT NULL
) STRICT;
