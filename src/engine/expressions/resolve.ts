import { PercikError } from '../../common/errors.ts';
import { isStruct, structFields } from '../types/data-type.ts';
import { ArgumentError, castTo } from './coerce.ts';
import { isAggregate, roleOf } from './definitions.ts';
import { literal, newField, refTo, replaceExpr, someExpr } from './expr.ts';
import type { Expr, Field } from './expr.ts';
import { makeCall } from './make-call.ts';
import { printSyntax } from './print.ts';
import { lookUp, nameParts, sameName, unknownColumn } from './scope.ts';
import { memberNameOf, splitOrder } from './syntax.ts';
import type { CallSyntax, Syntax } from './syntax.ts';
import { overWindow } from './window.ts';

/** An expression, and the column that it makes. */
export interface Named {
  readonly expr: Expr;
  readonly field: Field;
}

export function passThrough(field: Field): Named {
  return { expr: refTo(field), field };
}

/** Says, of a mistake in an argument, what was being computed. */
export function explained<T>(what: string | (() => string), work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ArgumentError)) throw error;
    throw new PercikError(
      error.code,
      `Cannot compute ${typeof what === 'string' ? what : what()}: ${error.message}`,
    );
  }
}

/** Checks an expression against the columns of a table. */
export function resolve(syntax: Syntax, fields: readonly Field[]): Expr {
  return explained(
    () => printSyntax(syntax),
    () => resolveNode(syntax, fields),
  );
}

/** Follows the names that come after a column's, as in `address.city`. */
export function memberAt(value: Expr, path: readonly string[]): Expr {
  return path.reduce(
    (struct, member) => makeCall('struct member', [struct, literal(member, 'string')]),
    value,
  );
}

function resolveNode(syntax: Syntax, fields: readonly Field[]): Expr {
  switch (syntax.kind) {
    case 'literal':
      return syntax;
    case 'name': {
      const found = lookUp(syntax.name, fields);
      if (!found) throw unknownColumn(syntax.name, fields);
      return memberAt(refTo(found.field), found.path);
    }
    case 'field':
      return refTo(ownField(syntax.field, syntax.frame, fields));
    case 'resolved':
      return syntax.expr;
    case 'over': {
      const { keys, order, frame } = syntax.window;
      const orders = order.map(splitOrder);
      return overWindow(resolve(syntax.input, fields), {
        keys: keys.map((key) => resolve(key, fields)),
        order: orders.map(({ input }) => resolve(input, fields)),
        directions: orders.map(({ direction }) => direction),
        frame,
      });
    }
    case 'call':
      return resolveCall(syntax, fields);
    case 'cast':
      return castTo(resolve(syntax.input, fields), syntax.type);
    case 'alias':
      return resolve(syntax.input, fields);
    case 'star':
    case 'order':
      throw new PercikError(
        'INVALID_QUERY',
        `${printSyntax(syntax)} is not a value. ` +
          (syntax.kind === 'star' ? 'Name a column instead.' : 'Use it only in orderBy.'),
      );
  }
}

/** A column taken from a DataFrame, or the copy that an alias or a self-join made of it. */
export function findField(
  { field, frame }: { field: Field; frame?: number },
  fields: readonly Field[],
): Field | undefined {
  const copies = fields.filter(({ original }) => original?.id === field.id);
  return (
    copies.find(({ original }) => frame && original?.frame === frame) ??
    fields.find(({ id }) => id === field.id) ??
    copies[0]
  );
}

function ownField(wanted: Field, frame: number | undefined, fields: readonly Field[]): Field {
  const field = findField({ field: wanted, frame }, fields);
  if (field) return field;
  throw new PercikError(
    'UNKNOWN_COLUMN',
    `The column "${wanted.name}" was taken from another DataFrame, or has since been replaced. ` +
      `Use F.col("${wanted.name}") to find it by name.`,
  );
}

function resolveCall({ name, args, data, distinct }: CallSyntax, fields: readonly Field[]): Expr {
  const inputs = args.flatMap((arg) =>
    arg.kind === 'star'
      ? expandStar(arg.qualifier, fields).map(({ expr }) => expr)
      : resolve(arg, fields),
  );
  const memberNames = (): string[] =>
    args
      .flatMap((arg) =>
        arg.kind === 'star'
          ? expandStar(arg.qualifier, fields).map(({ field }) => field.name)
          : arg.kind === 'call'
            ? memberNameOf(arg)
            : resultName(arg, fields),
      )
      .map((member, i) => member ?? `col${i + 1}`);
  const call = makeCall(name, inputs, name === 'struct' ? memberNames() : data);
  if (!distinct) return call;
  if (!someExpr(call, isAggregate)) throw new ArgumentError('only an aggregate takes DISTINCT.');
  return replaceExpr(call, (part) => (isAggregate(part) ? { ...part, distinct: true } : undefined));
}

/** `*`, `table.*`, or the members of `struct.*`. */
function expandStar(qualifier: string | undefined, fields: readonly Field[]): Named[] {
  if (qualifier === undefined) return fields.filter(({ hidden }) => !hidden).map(passThrough);
  const [table, ...rest] = nameParts(qualifier);
  const own = fields.filter((field) => rest.length === 0 && sameName(table, field.qualifier));
  if (own.length > 0) return own.map((field) => passThrough({ ...field, hidden: false }));
  if (!lookUp(qualifier, fields)) throw unknownColumn(`${qualifier}.*`, fields);
  const struct = resolve({ kind: 'name', name: qualifier }, fields);
  if (!isStruct(struct.type)) {
    throw new PercikError(
      'TYPE_MISMATCH',
      `${qualifier}.* needs a table or a struct, but "${qualifier}" is ${struct.type}. Explode an array first.`,
    );
  }
  return structFields(struct.type).map(({ name }) => {
    const expr = memberAt(struct, [name]);
    return { expr, field: newField(name, expr) };
  });
}

/** The columns that one item of a select list makes: one, or for a star many. */
export function resolveNamed(syntax: Syntax, fields: readonly Field[]): Named[] {
  if (syntax.kind === 'star') return expandStar(syntax.qualifier, fields);
  const expr = resolve(syntax, fields);
  const name =
    resultName(syntax, fields) ?? (roleOf(expr) === 'generator' ? 'col' : printSyntax(syntax));
  const source = expr.kind === 'field' ? fields.find(({ id }) => id === expr.id) : undefined;
  if (source && (syntax.kind === 'name' || syntax.kind === 'field')) {
    return [{ expr, field: { ...source, name, hidden: false } }];
  }
  const metadata = (syntax.kind === 'alias' && syntax.metadata) || source?.metadata;
  return [{ expr, field: newField(name, expr, metadata) }];
}

/** A cast of a column keeps the column's name, as in Spark. */
function resultName(syntax: Syntax, fields: readonly Field[]): string | undefined {
  if (syntax.kind === 'alias') return syntax.name;
  if (syntax.kind === 'field') return syntax.field.name;
  if (syntax.kind === 'cast') return resultName(syntax.input, fields);
  const found = syntax.kind === 'name' ? lookUp(syntax.name, fields) : undefined;
  return found?.path.at(-1) ?? found?.name;
}
