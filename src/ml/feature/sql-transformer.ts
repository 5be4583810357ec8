import { Column } from '../../engine/expressions/column.ts';
import type { DataFrame } from '../../engine/api/dataframe.ts';
import { replaceSyntax } from '../../engine/expressions/syntax.ts';
import type { Syntax } from '../../engine/expressions/syntax.ts';
import { SUBQUERY } from '../../engine/sql/ast.ts';
import type { Query, Select } from '../../engine/sql/ast.ts';
import { parseQuery } from '../../engine/sql/parse.ts';
import type { Param } from '../params.ts';
import type { Declaration } from '../declaration.ts';
import { DeclaredTransformer } from '../roles/transformer.ts';
import { invalidParameter } from '../params.ts';

const FORM = 'SELECT … FROM __THIS__, with or without a WHERE';
/** These are sound SQL, so a syntax error would mislead. */
const COMMAND = /^\s*(ALTER|CACHE|CREATE|DESC|DESCRIBE|DROP|EXPLAIN|INSERT|SET|SHOW|USE)\b/i;

const statement: Param<string | undefined> = {
  doc: `A query of the form ${FORM}.`,
  fallback: undefined,
  wanted: `a string of the form ${FORM}`,
  accepts: (value) => typeof value === 'string',
};

function refuse(): never {
  throw invalidParameter(
    `SQLTransformer takes only ${FORM}. For joins, groups and subqueries, use spark.sql.`,
  );
}

function plainSelect(query: Query): Select {
  if (query.body.kind !== 'select') refuse();
  const { from, distinct, groupBy, having, qualify } = query.body;
  const clauses = [
    distinct,
    groupBy,
    having,
    qualify,
    query.arrangement,
    query.limit,
    query.offset,
  ];
  const isPlain = query.ctes.length === 0 && !clauses.some(Boolean);
  const source = from?.kind === 'aliased' && !from.columns ? from.input : undefined;
  return isPlain && source?.kind === 'table' && source.name.toUpperCase() === '__THIS__'
    ? query.body
    : refuse();
}

function columnOf(syntax: Syntax): Column {
  return new Column(
    replaceSyntax(syntax, (part) =>
      part.kind === 'call' && part.name === SUBQUERY ? refuse() : undefined,
    ),
  );
}

/** Column expressions and a filter as a stage, so that they are saved with a pipeline. */
export class SQLTransformer extends DeclaredTransformer<typeof SQLTransformer.specs> {
  static readonly specs = { statement };
  /** @internal */
  static readonly declaration: Declaration = { kind: 'SQLTransformer', sparkPackage: 'ml.feature' };

  protected applyTo(dataset: DataFrame): DataFrame {
    const text = this.required('statement');
    if (COMMAND.test(text)) refuse();
    const { items, where } = plainSelect(parseQuery(text));
    return (where ? dataset.filter(columnOf(where)) : dataset).select(items.map(columnOf));
  }
}
