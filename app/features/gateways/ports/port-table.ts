import type { Db } from '../../../store/database.ts';
import type { Protocol } from '../common/vocabulary.ts';
import { type PortSettings, portSettingsSchema } from './settings.ts';

export interface PortRecord {
  readonly id: number;
  readonly name: string;
  readonly member: string;
  readonly protocol: Protocol;
  readonly enabled: boolean;
  readonly settings: PortSettings;
  readonly passwordHash: string | null;
}

type Row = Omit<PortRecord, 'enabled' | 'settings'> & { enabled: number; settings: string };

export function readPorts(db: Db): PortRecord[] {
  const sql = 'SELECT id, name, member, protocol, enabled, settings, password_hash AS passwordHash FROM ports';
  return db
    .prepare<[], Row>(sql)
    .all()
    .map((row) => ({
      ...row,
      enabled: row.enabled === 1,
      settings: portSettingsSchema.parse(JSON.parse(row.settings)),
    }));
}

/** A port with no id yet is given one. */
export function savePort(db: Db, port: Omit<PortRecord, 'id'> & { readonly id?: number }): PortRecord {
  const sql = `INSERT INTO ports VALUES (@id, @name, @member, @protocol, @enabled, @settings, @passwordHash)
    ON CONFLICT (id) DO UPDATE SET enabled = @enabled, settings = @settings, password_hash = @passwordHash`;
  const row = { id: null, ...port, enabled: Number(port.enabled), settings: JSON.stringify(port.settings) };
  const { lastInsertRowid } = db.prepare(sql).run(row);
  return { ...port, id: port.id ?? Number(lastInsertRowid) };
}

export function deletePort(db: Db, id: number): void {
  db.prepare('DELETE FROM ports WHERE id = ?').run(id);
}
