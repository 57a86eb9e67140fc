-- These tables hold what the ports still need of today. The journal and the message log are the records.

-- Port orders that have ended, with their last status. An id here is not given to another order that day.
CREATE TABLE finished_orders (
  day TEXT NOT NULL,
  id TEXT NOT NULL,
  port INTEGER NOT NULL,
  status TEXT NOT NULL,
  PRIMARY KEY (day, id)
) STRICT, WITHOUT ROWID;

INSERT OR IGNORE INTO finished_orders
  SELECT day, order_id, port, status FROM spent_cl_ord_ids WHERE status IN ('filled', 'cancelled', 'rejected');

-- Each side's report of a trade, as JSON, which a break repeats.
CREATE TABLE port_fills (
  day TEXT NOT NULL,
  day_id INTEGER NOT NULL,
  trade_id TEXT NOT NULL,
  order_id TEXT NOT NULL,
  reply TEXT NOT NULL,
  PRIMARY KEY (day, day_id, trade_id, order_id)
) STRICT, WITHOUT ROWID;

-- What a member has locked itself out of with a purge: 'all orders', 'symbol XYZ' or 'risk group 7'.
CREATE TABLE lockouts (
  day TEXT NOT NULL,
  member TEXT NOT NULL,
  scope TEXT NOT NULL,
  PRIMARY KEY (day, member, scope)
) STRICT, WITHOUT ROWID;
