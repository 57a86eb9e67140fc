-- Each hash covers its record and the hash before it.
CREATE TABLE audit_trail (
  seq INTEGER PRIMARY KEY AUTOINCREMENT,
  time TEXT NOT NULL,
  actor TEXT NOT NULL,
  action TEXT NOT NULL,
  subject TEXT NOT NULL,
  detail TEXT NOT NULL,
  hash TEXT NOT NULL
) STRICT;

CREATE INDEX audit_trail_by_subject ON audit_trail (subject, seq);

CREATE TRIGGER audit_trail_no_update BEFORE UPDATE ON audit_trail BEGIN
  SELECT RAISE(ABORT, 'the audit trail is append-only');
END;

CREATE TRIGGER audit_trail_no_delete BEFORE DELETE ON audit_trail BEGIN
  SELECT RAISE(ABORT, 'the audit trail is append-only');
END;
