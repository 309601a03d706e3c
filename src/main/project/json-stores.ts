import type { Draft } from '../../shared/api/project';
import type { Connection } from './connection';

export class DraftStore {
  constructor(private readonly connection: Connection) {}

  list(): Draft[] {
    const records = this.connection.sql<{ id: number; json: string }>('SELECT * FROM drafts ORDER BY id').all();
    return records.map(({ id, json }) => ({ id, experiment: this.connection.parse(json) }));
  }

  save(id: number | undefined, experiment: unknown): Draft {
    const insert = this.connection.sql('INSERT OR REPLACE INTO drafts VALUES (?, ?)');
    const { lastInsertRowid } = this.connection.write(() => insert.run(id, JSON.stringify(experiment ?? null)));
    return { id: Number(lastInsertRowid), experiment };
  }

  delete(id: number): void {
    this.connection.write(() => this.connection.sql('DELETE FROM drafts WHERE id = ?').run(id));
  }
}

/** JSON under a key, such as a run's dashboard. */
export class DocumentStore {
  constructor(private readonly connection: Connection) {}

  get(key: string): unknown {
    const json = this.connection.sql<string>('SELECT json FROM documents WHERE key = ?').pluck().get(key);
    return json === undefined ? null : this.connection.parse(json);
  }

  set(key: string, value: unknown): void {
    const insert = this.connection.sql('INSERT OR REPLACE INTO documents VALUES (?, ?)');
    this.connection.write(() => insert.run(key, JSON.stringify(value ?? null)));
  }
}
