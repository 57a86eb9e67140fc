-- Both tables only spare the screens a reading of the journal. They hold one day, and can be rebuilt from it.

-- The day's totals and RLI clocks after command `seq`.
CREATE TABLE market_checkpoint (
  day_id INTEGER PRIMARY KEY REFERENCES trading_days,
  seq INTEGER NOT NULL,
  state TEXT NOT NULL
) STRICT;

-- Which commands made a symbol's trades, or changed its RLI: a JSON array of their numbers for each checkpoint.
CREATE TABLE market_index (
  day_id INTEGER NOT NULL,
  list TEXT NOT NULL,
  last_seq INTEGER NOT NULL,
  seqs TEXT NOT NULL,
  PRIMARY KEY (day_id, list, last_seq)
) STRICT, WITHOUT ROWID;
