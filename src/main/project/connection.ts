import type { Database, Statement } from 'better-sqlite3';
import { damaged, explainWriteFault, unwritable } from './faults';

/** How long a statement waits for another process's lock. */
const PATIENCE_MILLISECONDS = { usual: 15_000, brief: 100 };

/** What the stores of one project share. */
export class Connection {
  private readonly statements = new Map<string, Statement>();

  constructor(
    readonly database: Database,
    /** The file's real path; empty for a temporary project. */
    readonly path: string,
    readonly readOnly: boolean,
  ) {
    database.pragma(`busy_timeout = ${PATIENCE_MILLISECONDS.usual}`);
  }

  sql<Result = unknown>(text: string): Statement<unknown[], Result> {
    if (!this.statements.has(text)) this.statements.set(text, this.database.prepare(text));
    return this.statements.get(text) as Statement<unknown[], Result>;
  }

  /** No other process commits while the body runs. */
  read<Result>(body: () => Result): Result {
    return this.database.transaction(body)();
  }

  /** One transaction, or part of the enclosing one. A fault of the storage gets the code `unwritable`. */
  write<Result>(body: () => Result): Result {
    if (this.database.inTransaction) return body();
    if (this.readOnly) throw unwritable(this.path, 'the file is read-only');
    try {
      return this.database.transaction(body).immediate();
    } catch (error) {
      throw explainWriteFault(error, this.path || 'the temporary folder');
    }
  }

  /** For what is tried again soon anyway, and so need not block the thread. */
  briefly<Result>(body: () => Result): Result {
    this.database.pragma(`busy_timeout = ${PATIENCE_MILLISECONDS.brief}`);
    try {
      return body();
    } finally {
      this.database.pragma(`busy_timeout = ${PATIENCE_MILLISECONDS.usual}`);
    }
  }

  parse<Value>(json: string): Value {
    try {
      return JSON.parse(json) as Value;
    } catch {
      throw damaged(this.path);
    }
  }
}
