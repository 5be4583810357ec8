// Random queries full of subqueries. Each comes as SQL, and as nested loops that give its answer.
// Every table has the columns x and y. `outer` holds the value of each column in reach, by its name.

type Value = number | null;
type Row = Value[];
type Outer = Record<string, Value>;
interface Part<Result> {
  sql: string;
  run: (outer: Outer) => Result;
}

const COMPARISONS = {
  '=': (a, b) => a !== null && a === b,
  '<=>': (a, b) => a === b,
  '<>': (a, b) => a !== null && b !== null && a !== b,
  '<': (a, b) => a !== null && b !== null && a < b,
  '>=': (a, b) => a !== null && b !== null && a >= b,
};

const present = (values) => values.filter((value) => value !== null);
const orNull = (reduce) => (values) => (present(values).length ? reduce(present(values)) : null);
const AGGREGATES = {
  count: (values) => present(values).length,
  max: orNull((values) => Math.max(...values)),
  sum: orNull((values) => values.reduce((a, b) => a + b)),
};

const same = (a: Row, b: Row) => a[0] === b[0] && a[1] === b[1];
const unique = (rows: Row[]) =>
  rows.filter((row, i) => rows.findIndex((other) => same(row, other)) === i);
const SET_OPERATIONS = {
  'UNION ALL': (a, b) => [...a, ...b],
  UNION: (a, b) => unique([...a, ...b]),
  INTERSECT: (a, b) => unique(a).filter((row) => b.some((other) => same(row, other))),
  EXCEPT: (a, b) => unique(a).filter((row) => !b.some((other) => same(row, other))),
};

export const byValues = (a: Row, b: Row) =>
  (a[0] ?? -1) - (b[0] ?? -1) || (a[1] ?? -1) - (b[1] ?? -1);
const columnsOf = (alias) => [`${alias}.x`, `${alias}.y`];
const withRow = (outer, alias, [x, y]: Row) => ({ ...outer, [`${alias}.x`]: x, [`${alias}.y`]: y });

export class RandomQueries {
  #aliases = 0;

  /** `below(n)` draws a whole number under `n`. */
  constructor(
    readonly tables: Record<string, Row[]>,
    readonly below: (bound: number) => number,
  ) {}

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  column(names: string[]): Part<Value> {
    const name = this.pick(names);
    return { sql: name, run: (outer) => outer[name] };
  }

  value(own: string[], around: string[], depth: number): Part<Value> {
    const all = [...own, ...around];
    const choice = this.below(depth > 0 ? 8 : 6);
    if (choice < 4) return this.column(own);
    if (choice === 4) return this.column(all);
    if (choice === 5) {
      const column = this.column(all);
      return { sql: `coalesce(${column.sql} + 1, 0)`, run: (o) => (column.run(o) ?? -1) + 1 };
    }
    const shape = this.pick([this.summary, this.summary, this.firstRow]);
    const query = shape.call(this, all, depth - 1, 'x');
    return { sql: `(${query.sql})`, run: (outer) => query.run(outer)[0]?.[0] ?? null };
  }

  /** It gives whether the condition is true, and so never stands under a NOT. */
  condition(own: string[], around: string[], depth: number): Part<boolean> {
    const all = [...own, ...around];
    const choice = this.below(depth > 0 ? 10 : 5);
    if (choice === 0) {
      const left = this.condition(own, around, 0);
      const right = this.condition(own, around, depth);
      return this.below(3) > 0
        ? { sql: `${left.sql} AND ${right.sql}`, run: (o) => left.run(o) && right.run(o) }
        : { sql: `(${left.sql} OR ${right.sql})`, run: (o) => left.run(o) || right.run(o) };
    }
    if (choice > 5) return this.predicate(all, depth - 1);
    const operator = this.pick(['=', '=', ...Object.keys(COMPARISONS)]);
    const left = this.value(own, around, depth);
    const right = this.column(around.length > 0 && this.below(4) > 0 ? around : all);
    return {
      sql: `${left.sql} ${operator} ${right.sql}`,
      run: (outer) => COMPARISONS[operator](left.run(outer), right.run(outer)),
    };
  }

  predicate(around: string[], depth: number): Part<boolean> {
    const not = this.pick(['', 'NOT ']);
    const sought = Array.from({ length: this.below(3) }, () => this.column(around));
    const query = this.query(around, depth, sought.length === 1 ? 'x' : 'x, y');
    const matches = (a, b) => (not ? a === null || b === null || a === b : a !== null && a === b);
    const tuple = sought.map(({ sql }) => sql).join(', ');
    const isFound = (outer) =>
      query.run(outer).some((row) => sought.every(({ run }, i) => matches(run(outer), row[i])));
    return {
      sql: tuple ? `(${tuple}) ${not}IN (${query.sql})` : `${not}EXISTS (${query.sql})`,
      run: (outer) => isFound(outer) !== Boolean(not),
    };
  }

  table(around: string[], depth: number) {
    const alias = `t${++this.#aliases}`;
    const name = this.pick(Object.keys(this.tables));
    const query = depth > 0 && this.below(3) === 0 && this.query(around, depth - 1, 'x, y');
    return {
      alias,
      sql: `${query ? `(${query.sql})` : name} ${alias}`,
      run: (outer) => (query ? query.run(outer) : this.tables[name]),
    };
  }

  join(around: string[], depth: number) {
    const how = this.pick(['INNER', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI']);
    const left = this.table(around, depth);
    const isLateral = ['INNER', 'LEFT'].includes(how) && this.below(2) === 0;
    const right = this.table(isLateral ? [...around, ...columnsOf(left.alias)] : around, depth);
    const lateral = isLateral && right.sql.startsWith('(') ? 'LATERAL ' : '';
    const both = [...columnsOf(left.alias), ...columnsOf(right.alias)];
    const key = this.condition(columnsOf(left.alias), columnsOf(right.alias), 0);
    const read = how === 'INNER' ? both : columnsOf(this.pick([left, right]).alias);
    const rest = this.condition(read, around, depth);
    const run = (outer) => {
      const pair = (a, b) => withRow(withRow(outer, left.alias, a), right.alias, b);
      const holds = (both) => key.run(both) && rest.run(both);
      const lefts = left.run(outer);
      const rows = lefts.flatMap((a) => {
        const rights = right.run(withRow(outer, left.alias, a));
        const found = rights.map((b) => pair(a, b)).filter(holds);
        const alone = [pair(a, [null, null])];
        if (how === 'SEMI') return found.slice(0, 1);
        if (how === 'ANTI') return found.length > 0 ? [] : alone;
        return found.length === 0 && ['LEFT', 'FULL'].includes(how) ? alone : found;
      });
      if (!['RIGHT', 'FULL'].includes(how)) return rows;
      const unmatched = right.run(outer).filter((b) => !lefts.some((a) => holds(pair(a, b))));
      return [...rows, ...unmatched.map((b) => pair([null, null], b))];
    };
    return {
      own: ['SEMI', 'ANTI'].includes(how) ? columnsOf(left.alias) : both,
      sql: `${left.sql} ${how} JOIN ${lateral}${right.sql} ON ${key.sql} AND ${rest.sql}`,
      run,
    };
  }

  singleTable(around: string[], depth: number) {
    const { alias, sql, run } = this.table(around, depth);
    return { own: columnsOf(alias), sql, run: (o) => run(o).map((row) => withRow(o, alias, row)) };
  }

  /** FROM and WHERE. */
  source(around: string[], depth: number) {
    const from = this.below(5) === 0 ? this.join(around, depth) : this.singleTable(around, depth);
    if (this.below(5) === 0) return { ...from, sql: `FROM ${from.sql}` };
    const where = this.condition(from.own, around, depth);
    return {
      own: from.own,
      sql: `FROM ${from.sql} WHERE ${where.sql}`,
      run: (outer) => from.run(outer).filter(where.run),
    };
  }

  /** `shown` says whether the SQL selects only x, or y too. */
  select(shown: string, x: string, y: string): string {
    return shown === 'x' ? `${x} AS x` : `${x} AS x, ${y} AS y`;
  }

  plain(around: string[], depth: number, shown: string): Part<Row[]> {
    const source = this.source(around, depth);
    const x = this.value(source.own, around, depth);
    const y = shown === 'x' ? x : this.value(source.own, around, 0);
    const distinct = this.pick(['', '', 'DISTINCT ']);
    const rowsOf = (outer) => source.run(outer).map((row) => [x.run(row), y.run(row)]);
    return {
      sql: `SELECT ${distinct}${this.select(shown, x.sql, y.sql)} ${source.sql}`,
      run: (outer) => (distinct ? unique(rowsOf(outer)) : rowsOf(outer)),
    };
  }

  aggregate(own: string[]) {
    const name = this.pick(Object.keys(AGGREGATES));
    const column = this.column(own);
    return { sql: `${name}(${column.sql})`, run: (rows) => AGGREGATES[name](rows.map(column.run)) };
  }

  summary(around: string[], depth: number, shown: string): Part<Row[]> {
    const source = this.source(around, depth);
    const x = this.aggregate(source.own);
    const y = this.aggregate(source.own);
    const most = this.below(3) === 0 && around.length > 0 && this.column(around);
    const having = most ? ` HAVING ${y.sql} < ${most.sql}` : '';
    return {
      sql: `SELECT ${this.select(shown, x.sql, y.sql)} ${source.sql}${having}`,
      run: (outer) => {
        const rows = source.run(outer);
        const isKept = !most || COMPARISONS['<'](y.run(rows), most.run(outer));
        return isKept ? [[x.run(rows), y.run(rows)]] : [];
      },
    };
  }

  grouped(around: string[], depth: number, shown: string): Part<Row[]> {
    const source = this.source(around, depth);
    const key = this.column(source.own);
    const x = this.aggregate(source.own);
    const having = this.condition([key.sql], around, depth);
    const select = this.select(shown, x.sql, key.sql);
    return {
      sql: `SELECT ${select} ${source.sql} GROUP BY ${key.sql} HAVING ${having.sql}`,
      run: (outer) => {
        const rows = source.run(outer);
        return [...new Set<Value>(rows.map(key.run))]
          .filter((value) => having.run({ ...outer, [key.sql]: value }))
          .map((value) => [x.run(rows.filter((row) => key.run(row) === value)), value]);
      },
    };
  }

  windowed(around: string[], depth: number, shown: string): Part<Row[]> {
    const source = this.source(around, depth);
    const key = this.column([...source.own, ...around]);
    const x = this.aggregate(source.own);
    const select = this.select(shown, `${x.sql} OVER (PARTITION BY ${key.sql})`, key.sql);
    return {
      sql: `SELECT ${select} ${source.sql}`,
      run: (outer) => {
        const rows = source.run(outer);
        const peersOf = (value) => rows.filter((row) => key.run(row) === value);
        return rows.map(key.run).map((value) => [x.run(peersOf(value)), value]);
      },
    };
  }

  firstRow(around: string[], depth: number, shown: string, count = 1): Part<Row[]> {
    const query = this.plain(around, depth, shown);
    const offset = this.below(2);
    return {
      sql: `${query.sql} ORDER BY ${shown} LIMIT ${count} OFFSET ${offset}`,
      run: (outer) => query.run(outer).toSorted(byValues).slice(offset).slice(0, count),
    };
  }

  firstRows(around: string[], depth: number, shown: string): Part<Row[]> {
    return this.firstRow(around, depth, shown, this.below(4));
  }

  combined(around: string[], depth: number, shown: string): Part<Row[]> {
    const operation = this.pick(Object.keys(SET_OPERATIONS));
    const left = this.plain(around, depth, shown);
    const right = this.plain(around, 0, shown);
    return {
      sql: `${left.sql} ${operation} ${right.sql}`,
      run: (outer) => SET_OPERATIONS[operation](left.run(outer), right.run(outer)),
    };
  }

  query(around: string[], depth: number, shown: string): Part<Row[]> {
    const { plain, summary, grouped, windowed, firstRows, combined } = this;
    const shape = this.pick([plain, plain, plain, summary, grouped, windowed, firstRows, combined]);
    return shape.call(this, around, depth, shown);
  }
}
