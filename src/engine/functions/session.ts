// Functions whose meaning comes from the session.
import { castTo } from '../expressions/coerce.ts';
import { literal, replaceExpr } from '../expressions/expr.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import { CATALOG, SessionNames } from '../expressions/session-names.ts';
import { define, family, printedAs, withData } from './define.ts';

export const current_database = define({
  name: 'current_database',
  aliases: ['current_schema'],
  doc: 'The name of the database in use.',
  params: [],
  format: printedAs('current_schema'),
  rewrite: (_, database) =>
    literal((database as string | undefined) ?? SessionNames.latest.database, 'string'),
});

export const current_catalog = define({
  name: 'current_catalog',
  doc: 'The name of the one catalogue, `spark_catalog`.',
  params: [],
  rewrite: () => literal(CATALOG, 'string'),
});

/** What CREATE FUNCTION made. Its body reads its parameters as it would columns. */
export interface SqlFunction {
  readonly name: string;
  readonly parameters: readonly Field[];
  readonly body: Expr;
  /** For each parameter. */
  readonly defaults: readonly (Expr | undefined)[];
}

const sqlFunction = withData<SqlFunction>({
  name: 'sql function',
  params: ['...args? any'],
  format: (args, { name }) => `${name}(${args.join(', ')})`,
  rewrite: (args, { parameters, body, defaults }) =>
    replaceExpr(body, (part) => {
      if (part.kind !== 'field') return undefined;
      const position = parameters.findIndex(({ id }) => id === part.id);
      return castTo(args[position] ?? defaults[position], part.type);
    }),
});

export const SESSION_FUNCTIONS = family(current_database, current_catalog, sqlFunction);
