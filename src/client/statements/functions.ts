import { castTo } from '../../engine/expressions/coerce.ts';
import { newField } from '../../engine/expressions/expr.ts';
import { sqlType } from '../../engine/expressions/print.ts';
import { explained, resolve } from '../../engine/expressions/resolve.ts';
import type { Syntax } from '../../engine/expressions/syntax.ts';
import type { SqlFunction } from '../../engine/functions/session.ts';
import { checkRowWise } from '../../engine/logical/verbs/project.ts';
import { invalidQuery } from '../../engine/sql/plan-query.ts';
import type { CreateFunction, Drop } from '../../engine/sql/statements/ast.ts';
import { refuseSubqueries } from '../../engine/sql/subqueries.ts';
import type { Context } from './context.ts';
import { defaultOf } from './insert.ts';
import { checkDistinct } from './stored.ts';

export function createFunction({ session }: Context, statement: CreateFunction): void {
  const { name, ifExists, parameters: declared, returns, comment } = statement;
  if (ifExists !== 'overwrite' && session.names.functions.has(name.toLowerCase())) {
    if (ifExists === 'ignore') return;
    throw invalidQuery(
      `There is a function "${name}" already. Write CREATE OR REPLACE, or choose another name.`,
    );
  }
  checkDistinct(declared.map((each) => each.name));
  const parameters = declared.map((each) =>
    newField(each.name, { type: each.type, nullable: true }),
  );
  const value = checkRowWise(
    resolve(refuseSubqueries(statement.body, 'a function'), parameters),
    'a function',
  );
  const data: SqlFunction = {
    name,
    parameters,
    body: explained(name, () => castTo(value, returns ?? value.type)),
    defaults: declared.map((each) =>
      each.notes.default === undefined ? undefined : defaultOf(each, each.notes),
    ),
  };
  const signature = `${name}(${declared.map((each) => `${each.name} ${sqlType(each.type).toUpperCase()}`).join(', ')})`;
  const call = (args: readonly Syntax[]): Syntax => {
    const isComplete = data.defaults.slice(args.length).every((each) => each !== undefined);
    if (isComplete && args.length <= parameters.length)
      return { kind: 'call', name: 'sql function', args, data };
    throw invalidQuery(`${name} cannot take ${args.length} arguments. Write it as ${signature}.`);
  };
  session.names.register(name, {
    signature,
    description: comment ?? 'A function made in SQL.',
    call,
  });
}

export function dropFunction({ session }: Context, { name, mayBeAbsent }: Drop): void {
  if (session.names.functions.delete(name.toLowerCase()) || mayBeAbsent) return;
  throw invalidQuery(
    `There is no temporary function "${name}" to drop. SHOW USER FUNCTIONS lists them.`,
  );
}
