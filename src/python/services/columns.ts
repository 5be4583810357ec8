import type { ColumnData } from '../../engine/columns/column.ts';
import { valuesOf } from '../../engine/columns/read.ts';
import { Column, columnSyntax, valueSyntax } from '../../engine/expressions/column.ts';
import { literal } from '../../engine/expressions/expr.ts';
import { printSyntax } from '../../engine/expressions/print.ts';
import { callOf, foldSyntax, replaceSyntax } from '../../engine/expressions/syntax.ts';
import type { CallSyntax, Syntax } from '../../engine/expressions/syntax.ts';
import { formatValue } from '../../engine/types/values/format.ts';

type Describe = (inner: Syntax) => string;

const SPARK_NAMES = new Map([
  ['not', '!'],
  ['isnull', 'isNull'],
  ['isnotnull', 'isNotNull'],
]);

/** The engine's own form of one part, around the descriptions of those within it. */
function printAround(part: Syntax, describe: Describe): string {
  const expr = literal(null, 'void');
  return printSyntax(
    replaceSyntax(part, (inner) =>
      inner === part || inner.kind === 'order'
        ? undefined
        : { kind: 'resolved', expr, text: describe(inner) },
    ),
  );
}

function describeCall(call: CallSyntax, describe: Describe): string {
  const { name, args, data, distinct } = call;
  if (name === 'get item' || name === 'struct member')
    return `${describe(args[0])}[${describe(args[1])}]`;
  if (name === 'when' || name.includes(' ') || data !== undefined)
    return printAround(call, describe);
  if (name === 'and' || name === 'or')
    return args.map(describe).reduce((left, right) => `${name}(${left}, ${right})`);
  const prefix = distinct ? 'DISTINCT ' : '';
  return `${SPARK_NAMES.get(name) ?? name}(${prefix}${args.map(describe).join(', ')})`;
}

function describePart(part: Syntax, describe: Describe): string {
  if (part.kind === 'call') return describeCall(part, describe);
  if (part.kind === 'lambda') return printSyntax(part);
  if (part.kind === 'order')
    return `${printAround(part, describe)} NULLS ${part.direction.nullsFirst ? 'FIRST' : 'LAST'}`;
  if (part.kind !== 'literal') return printAround(part, describe);
  const text = formatValue(part.value, part.type, 'show');
  return part.type === 'string' && part.value !== null ? `'${text}'` : text;
}

export const columnServices = {
  /** A constant, from a column of one row. */
  literal: (column: ColumnData): Column => new Column(literal(valuesOf(column)[0], column.type)),

  variable: (name: string): Column => new Column({ kind: 'variable', name }),

  /** Python calls its function with variables, and gives what that returned as the body. */
  lambda: (names: string[], body: Column): Column =>
    new Column({ kind: 'lambda', names, input: body.syntax }),

  /** For the functions that take lambdas, whose form in the API needs a JavaScript function. */
  call: (name: string, ...args: unknown[]): Column =>
    new Column(
      callOf(
        name,
        ...args.map((arg) => (typeof arg === 'string' ? columnSyntax : valueSyntax)(arg)),
      ),
    ),

  /** As PySpark prints a Column, with each operator written as a call. */
  describe: ({ syntax }: Column): string => foldSyntax(syntax, describePart),
};
