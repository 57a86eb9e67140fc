-- A decision that waits for a second person. `input` is what its author entered, as JSON.
CREATE TABLE referrals (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  venue TEXT NOT NULL,
  step TEXT NOT NULL,
  input TEXT NOT NULL,
  author TEXT NOT NULL REFERENCES operators,
  time TEXT NOT NULL,
  status TEXT NOT NULL,
  closed_by TEXT REFERENCES operators,
  closed_time TEXT,
  remark TEXT NOT NULL,
  decision_id INTEGER REFERENCES decisions
) STRICT;

CREATE INDEX referrals_by_member ON referrals (mpid);
CREATE UNIQUE INDEX one_pending_referral ON referrals (mpid, venue) WHERE status = 'pending';

CREATE TABLE deliveries (
  id INTEGER PRIMARY KEY,
  document_id INTEGER NOT NULL REFERENCES documents,
  delivered_on TEXT NOT NULL,
  delivered_at TEXT,
  method TEXT NOT NULL,
  recipient TEXT NOT NULL,
  author TEXT NOT NULL REFERENCES operators,
  time TEXT NOT NULL
) STRICT;

CREATE INDEX deliveries_by_document ON deliveries (document_id);

-- A changed vote is another row. Each seated member's last one counts.
CREATE TABLE votes (
  id INTEGER PRIMARY KEY,
  appeal_id INTEGER NOT NULL REFERENCES appeals,
  ruling TEXT NOT NULL,
  reapply_from TEXT,
  without_principal INTEGER NOT NULL,
  reasons TEXT NOT NULL,
  author TEXT NOT NULL REFERENCES operators,
  time TEXT NOT NULL
) STRICT;

CREATE INDEX votes_by_appeal ON votes (appeal_id);

CREATE TABLE records_requests (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  venue TEXT NOT NULL,
  orders TEXT NOT NULL,
  requested_on TEXT NOT NULL,
  due_on TEXT NOT NULL,
  replied_on TEXT,
  reply TEXT,
  finding_id INTEGER REFERENCES findings
) STRICT;

CREATE INDEX records_requests_by_member ON records_requests (mpid);
