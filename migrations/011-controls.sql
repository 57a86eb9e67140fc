-- Both tables hold only work that is still to come. What it does when it falls due is in the journal.

-- When an order that is waiting starts, or when a resting one ends, if that is not when a Day order does.
CREATE TABLE order_times (
  id INTEGER PRIMARY KEY,
  day_id INTEGER NOT NULL,
  symbol TEXT NOT NULL,
  order_id TEXT NOT NULL,
  -- The time of the resting order's command, since a later order may reuse its id. NULL for one that is waiting.
  entered_at TEXT,
  due_ms INTEGER NOT NULL
) STRICT;

CREATE INDEX order_times_by_symbol ON order_times (day_id, symbol, due_ms);
CREATE INDEX order_times_by_time ON order_times (day_id, due_ms);

-- An imported symbol list that has not yet taken effect in full. `commands` is a JSON array of `symbol` commands.
CREATE TABLE pending_symbol_lists (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  venue TEXT NOT NULL,
  effective_day TEXT NOT NULL,
  file TEXT NOT NULL,
  imported_by TEXT NOT NULL,
  symbols INTEGER NOT NULL,
  commands TEXT NOT NULL
) STRICT;
