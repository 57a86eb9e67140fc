-- Removing a port looks for its messages, and must not scan the whole log on the matching thread.
CREATE INDEX port_messages_by_port ON port_messages (port);
