-- A schedule prices only fills that follow it in the journal, so no later row can change what a fill cost.
CREATE TABLE fee_schedules (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  venue TEXT NOT NULL,
  effective_day TEXT NOT NULL,
  -- The journal's last entry when the schedule was set.
  after_day_id INTEGER NOT NULL,
  after_seq INTEGER NOT NULL,
  -- JSON: a code and a rate, in dollars a share, for each kind of fill.
  rates TEXT NOT NULL,
  note TEXT NOT NULL,
  set_by TEXT NOT NULL,
  set_at TEXT NOT NULL
) STRICT;
