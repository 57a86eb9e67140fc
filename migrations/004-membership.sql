-- The engine knows a member only by its MPID, so a division has one of its own and shares its firm's CRD number.
CREATE TABLE members (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL UNIQUE,
  name TEXT NOT NULL,
  division TEXT NOT NULL,
  crd TEXT NOT NULL,
  address TEXT NOT NULL,
  contacts TEXT NOT NULL
) STRICT;

CREATE TABLE applications (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  venue TEXT NOT NULL,
  basis TEXT NOT NULL,
  description TEXT NOT NULL,
  received_on TEXT NOT NULL,
  status TEXT NOT NULL,
  assignee TEXT REFERENCES operators
) STRICT;

CREATE INDEX applications_by_member ON applications (mpid);
CREATE UNIQUE INDEX one_open_application ON applications (mpid, venue) WHERE status IN ('in-review', 'waiting');

CREATE TABLE application_notes (
  id INTEGER PRIMARY KEY,
  application_id INTEGER NOT NULL REFERENCES applications,
  kind TEXT NOT NULL,
  text TEXT NOT NULL,
  author TEXT NOT NULL REFERENCES operators,
  time TEXT NOT NULL
) STRICT;

CREATE INDEX application_notes_by_application ON application_notes (application_id);

-- A document's bytes arrive over many commits, before the document does, so that matching goes on between them.
CREATE TABLE document_chunks (
  content TEXT NOT NULL,
  position INTEGER NOT NULL,
  bytes BLOB NOT NULL,
  PRIMARY KEY (content, position)
) STRICT;

-- `matter` is what the document was filed under, as `kind:id`.
CREATE TABLE documents (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  matter TEXT NOT NULL,
  kind TEXT NOT NULL,
  name TEXT NOT NULL,
  size INTEGER NOT NULL,
  sha256 TEXT NOT NULL,
  content TEXT NOT NULL UNIQUE,
  particulars TEXT NOT NULL,
  set_aside INTEGER NOT NULL,
  filed_by TEXT NOT NULL REFERENCES operators,
  time TEXT NOT NULL
) STRICT;

CREATE INDEX documents_by_member ON documents (mpid, matter);

CREATE TABLE disqualifications (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  venue TEXT NOT NULL,
  grounds TEXT NOT NULL,
  status TEXT NOT NULL,
  opened_on TEXT NOT NULL
) STRICT;

CREATE INDEX disqualifications_by_member ON disqualifications (mpid);
CREATE UNIQUE INDEX one_draft_disqualification ON disqualifications (mpid, venue) WHERE status = 'draft';

CREATE TABLE evidence (
  id INTEGER PRIMARY KEY,
  disqualification_id INTEGER NOT NULL REFERENCES disqualifications,
  source TEXT,
  summary TEXT NOT NULL,
  author TEXT NOT NULL REFERENCES operators,
  time TEXT NOT NULL,
  UNIQUE (disqualification_id, source)
) STRICT;

-- Each row holds the standing that it left, so a member's last row on a venue is its status there.
CREATE TABLE decisions (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  venue TEXT NOT NULL,
  kind TEXT NOT NULL,
  matter TEXT,
  reasons TEXT NOT NULL,
  issued_on TEXT NOT NULL,
  decided_by TEXT NOT NULL REFERENCES operators,
  appeal_by TEXT,
  status TEXT NOT NULL,
  principal INTEGER NOT NULL,
  reapply_from TEXT
) STRICT;

CREATE INDEX decisions_by_member ON decisions (mpid, venue);

CREATE TABLE appeals (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  decision_id INTEGER NOT NULL UNIQUE REFERENCES decisions,
  grounds TEXT NOT NULL,
  received_on TEXT NOT NULL,
  time_frame_days INTEGER NOT NULL,
  chair TEXT REFERENCES operators,
  officers TEXT NOT NULL,
  status TEXT NOT NULL,
  closed_on TEXT
) STRICT;

CREATE INDEX appeals_by_member ON appeals (mpid);

CREATE TABLE broker_customers (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  name TEXT NOT NULL,
  crd TEXT NOT NULL,
  since TEXT NOT NULL,
  ended_on TEXT
) STRICT;

CREATE INDEX broker_customers_by_member ON broker_customers (mpid);

CREATE TABLE representations (
  id INTEGER PRIMARY KEY,
  customer_id INTEGER NOT NULL REFERENCES broker_customers,
  signer TEXT NOT NULL,
  signed_on TEXT NOT NULL,
  UNIQUE (customer_id, signed_on)
) STRICT;

CREATE TABLE findings (
  id INTEGER PRIMARY KEY,
  mpid TEXT NOT NULL REFERENCES members (mpid),
  examined_on TEXT NOT NULL,
  examiner TEXT NOT NULL,
  result TEXT NOT NULL,
  summary TEXT NOT NULL,
  resolved_on TEXT,
  resolution TEXT
) STRICT;

CREATE INDEX findings_by_member ON findings (mpid);

CREATE TABLE added_closings (
  id INTEGER PRIMARY KEY,
  day TEXT NOT NULL UNIQUE,
  reason TEXT NOT NULL
) STRICT;

CREATE TRIGGER decisions_no_update BEFORE UPDATE ON decisions BEGIN
  SELECT RAISE(ABORT, 'a decision is kept as it was issued');
END;

CREATE TRIGGER decisions_no_delete BEFORE DELETE ON decisions BEGIN
  SELECT RAISE(ABORT, 'a decision is kept as it was issued');
END;

CREATE TRIGGER documents_no_update BEFORE UPDATE OF name, size, sha256, content, particulars ON documents BEGIN
  SELECT RAISE(ABORT, 'a document is kept as it was filed');
END;

CREATE TRIGGER documents_no_delete BEFORE DELETE ON documents BEGIN
  SELECT RAISE(ABORT, 'a document is kept as it was filed');
END;

CREATE TRIGGER document_chunks_no_update BEFORE UPDATE ON document_chunks BEGIN
  SELECT RAISE(ABORT, 'a document is kept as it was filed');
END;

CREATE TRIGGER document_chunks_no_delete BEFORE DELETE ON document_chunks
WHEN EXISTS (SELECT 1 FROM documents WHERE content = old.content) BEGIN
  SELECT RAISE(ABORT, 'a document is kept as it was filed');
END;
