import type { CallSyntax, Syntax } from './syntax.ts';

export const CATALOG = 'spark_catalog';
export const DEFAULT_DATABASE = 'default';

/** A function that a session has named: a UDF, or one made in SQL. */
interface SessionFunction {
  /** As in `twice(x INT)`. */
  readonly signature: string;
  readonly description: string;
  call(args: readonly Syntax[]): Syntax;
}

/** What names mean in one session's SQL. */
export class SessionNames {
  /** `F.expr` belongs to no session, so it goes by the one that was last changed. */
  static latest = new SessionNames();

  /** Where a table's name is looked up if it has no database. */
  database = DEFAULT_DATABASE;
  /** By name in lower case. They come before the built-in ones. */
  readonly functions = new Map<string, SessionFunction>();

  register(name: string, own: SessionFunction): void {
    this.functions.set(name.toLowerCase(), own);
    SessionNames.latest = this;
  }

  use(database: string): void {
    this.database = database;
    SessionNames.latest = this;
  }

  /** Tells `current_database()` its answer. Any other call stays as it is. */
  withDatabase(call: CallSyntax): CallSyntax {
    return /^current_(database|schema)$/.test(call.name) ? { ...call, data: this.database } : call;
  }
}
