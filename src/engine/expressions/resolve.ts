import { PercikError } from '../../common/errors.ts';
import {
  containsMap,
  isArray,
  isIntegral,
  isMap,
  isStruct,
  structFields,
} from '../types/data-type.ts';
import { ArgumentError, castTo } from './coerce.ts';
import { definitionOf, isAggregate, roleOf } from './definitions.ts';
import { literal, newField, refTo, replaceExpr, someExpr } from './expr.ts';
import type { Call, Expr, Field } from './expr.ts';
import { copiesOfId, fieldWithId } from './field-index.ts';
import { generatedColumns, withAliases } from './generators.ts';
import { resolveLambda } from './lambda.ts';
import { makeCall } from './make-call.ts';
import { paramAt } from './params.ts';
import { printSyntax } from './print.ts';
import { isOfTable, lookUp, nameParts, unknownColumn } from './scope.ts';
import { expressionTooLarge, shallow } from './shallow.ts';
import { withoutNames } from './star-except.ts';
import {
  BARE_CALL,
  foldSyntax,
  memberNameOf,
  replaceSyntax,
  splitOrder,
  syntaxChildren,
} from './syntax.ts';
import type { CallSyntax, StarSyntax, Syntax } from './syntax.ts';
import { overWindow } from './window.ts';

/** An expression, and the column that it makes. */
export interface Named {
  readonly expr: Expr;
  readonly field: Field;
}

/** A loop over a wide table passes each field through at every step, so they share one of these. */
const passedThrough = new WeakMap<Field, Named>();

export function passThrough(field: Field): Named {
  let named = passedThrough.get(field);
  if (!named) {
    named = { expr: refTo(field), field };
    passedThrough.set(field, named);
  }
  return named;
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

const DEEPEST_WRITTEN = 10_000;

function checkDepth(syntax: Syntax): void {
  const depth = foldSyntax<number>(syntax, (part, depthOf) =>
    part.kind === 'lambda'
      ? 0
      : syntaxChildren(part).reduce((deepest, child) => Math.max(deepest, depthOf(child) + 1), 0),
  );
  if (depth > DEEPEST_WRITTEN)
    throw expressionTooLarge(`is nested more than ${DEEPEST_WRITTEN.toLocaleString('en')} deep`);
}

/** Checks an expression against the columns of a table. */
export function resolve(syntax: Syntax, fields: readonly Field[]): Expr {
  checkDepth(syntax);
  return foldSyntax<Expr>(syntax, (part, resolveInner) =>
    explained(
      () => printSyntax(part),
      () => shallow(resolveNode(part, fields, resolveInner)),
    ),
  );
}

/** Follows the names that come after a column's, as in `address.city`. */
export function memberAt(value: Expr, path: readonly string[]): Expr {
  return path.reduce(
    (whole, member) => makeCall('struct member', [whole, literal(member, 'string')]),
    value,
  );
}

function resolveNode(
  syntax: Syntax,
  fields: readonly Field[],
  resolveInner: (inner: Syntax) => Expr,
): Expr {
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
      return overWindow(resolveInner(syntax.input), {
        keys: keys.map((key) => resolveInner(key)),
        order: orders.map(({ input }) => resolveInner(input)),
        directions: orders.map(({ direction }) => direction),
        frame,
      });
    }
    case 'call':
      return resolveCall(syntax, fields, resolveInner);
    case 'cast': {
      // Any part of a type that is written out may be null.
      const cast = castTo(resolveInner(syntax.input), syntax.type);
      return cast.parts ? { ...cast, parts: undefined } : cast;
    }
    case 'alias':
      return withAliases(resolveInner(syntax.input), [...(syntax.earlierNames ?? []), syntax.name]);
    case 'lambda':
    case 'variable':
      throw new PercikError(
        'INVALID_QUERY',
        "A lambda's variable has a value only within that lambda. Use it in the column that the lambda returns.",
      );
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
  const copies = copiesOfId(fields, field.id);
  return (
    copies.find(({ original }) => frame && original?.frame === frame) ??
    fieldWithId(fields, field.id) ??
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

/** A string given to `element_at` is a map's key. An array has no keys, so there it may name a column. */
function positionColumn(
  name: string,
  before: readonly Expr[],
  arg: Syntax,
  fields: readonly Field[],
): Syntax | undefined {
  if (name !== 'element_at' || before.length !== 1 || !isArray(before[0].type)) return undefined;
  if (arg.kind !== 'literal' || typeof arg.value !== 'string') return undefined;
  return lookUp(arg.value, fields) && { kind: 'name', name: arg.value };
}

function resolveCall(
  { name, args, data, distinct }: CallSyntax,
  fields: readonly Field[],
  resolveInner: (inner: Syntax) => Expr,
): Expr {
  const namesake = data === BARE_CALL && lookUp(name, fields);
  if (namesake) return refTo(namesake.field);
  const { params, memberName } = definitionOf(name);
  const inputs: Expr[] = [];
  for (const arg of args) {
    if (arg.kind === 'lambda' || paramAt(params, inputs.length)?.type === 'lambda')
      inputs.push(resolveLambda(arg, name, inputs, (body) => resolve(body, fields)));
    else if (arg.kind !== 'star')
      inputs.push(resolveInner(positionColumn(name, inputs, arg, fields) ?? arg));
    else for (const { expr } of starColumns(arg, fields)) inputs.push(expr);
  }
  const memberNames = (): (string | undefined)[] =>
    args.flatMap((arg) =>
      arg.kind === 'star'
        ? starColumns(arg, fields).map(({ field }) => field.name)
        : arg.kind === 'call'
          ? memberNameOf(arg)
          : resultName(arg, fields),
    );
  const names = memberName && memberNames().map((member, i) => member ?? memberName(i));
  const call = makeCall(name, distinct ? inputs.map(asGroupingKey) : inputs, names ?? data);
  if (!distinct) return call;
  if (!someExpr(call, isAggregate)) throw new ArgumentError('only an aggregate takes DISTINCT.');
  return replaceExpr(call, (part) => (isAggregate(part) ? { ...part, distinct: true } : undefined));
}

/** Maps with the same entries in another order must fall in one group. */
export function asGroupingKey(expr: Expr): Expr {
  return containsMap(expr.type) ? makeCall('sorted maps', [expr]) : expr;
}

/** `*`, `table.*`, or the members of `struct.*`. */
function expandStar(qualifier: string | undefined, fields: readonly Field[]): Named[] {
  if (qualifier === undefined) return fields.filter(({ hidden }) => !hidden).map(passThrough);
  const own = fields.filter((field) => isOfTable(field, nameParts(qualifier).join('.')));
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

function starColumns({ qualifier, except, only }: StarSyntax, fields: readonly Field[]): Named[] {
  if (only) return only.flatMap((column) => resolveNamed(column, fields));
  const columns = expandStar(qualifier, fields);
  return except ? withoutNames(columns, except) : columns;
}

/** The columns that one item of a select list makes: one, or for a star many. */
export function resolveNamed(syntax: Syntax, fields: readonly Field[]): Named[] {
  if (syntax.kind === 'star') return starColumns(syntax, fields);
  const expr = resolve(syntax, fields);
  const name = resultName(syntax, fields) ?? defaultName(syntax, expr, fields);
  const source = expr.kind === 'field' ? fieldWithId(fields, expr.id) : undefined;
  if (source && (syntax.kind === 'name' || syntax.kind === 'field')) {
    return [{ expr, field: { ...source, name, hidden: false } }];
  }
  const metadata = (syntax.kind === 'alias' && syntax.metadata) || source?.metadata;
  return [{ expr, field: newField(name, expr, metadata) }];
}

/** An item as its column's name shows it: with no tables before its names, and with each `*` spelt out. */
function asNamed(syntax: Syntax, fields: readonly Field[]): Syntax {
  return replaceSyntax(syntax, (part) => {
    const found = part.kind === 'name' ? lookUp(part.name, fields) : undefined;
    if (found) {
      const text = [found.name, ...found.path].join('.');
      return { kind: 'resolved', expr: resolve(part, fields), text };
    }
    if (part.kind !== 'call' || !part.args.some(({ kind }) => kind === 'star')) return undefined;
    const args = part.args.flatMap((arg): Syntax | Syntax[] =>
      arg.kind === 'star'
        ? starColumns(arg, fields).map(({ expr, field }) => ({
            kind: 'resolved',
            expr,
            text: field.name,
          }))
        : asNamed(arg, fields),
    );
    return { ...part, args };
  });
}

/** Spark names a date plus or minus a number of days after the function that it calls. */
function withDateCalls(syntax: Syntax, expr: Expr, fields: readonly Field[]): Syntax {
  if (expr.type !== 'date' || syntax.kind !== 'call') return syntax;
  if (syntax.name !== '+' && syntax.name !== '-') return syntax;
  const [date, moved] = syntax.args;
  const interval = resolve(moved, fields);
  if (interval.type === 'interval day') {
    const days = `extractansiintervaldays(${printSyntax(moved)})`;
    const text = syntax.name === '+' ? days : `(- ${days})`;
    const args: Syntax[] = [date, { kind: 'resolved', expr: interval, text }];
    return { ...syntax, name: 'date_add', args };
  }
  const daysAt = syntax.args.findIndex((arg) => isIntegral(resolve(arg, fields).type));
  if (daysAt < 0) return syntax;
  const name = syntax.name === '+' ? 'date_add' : 'date_sub';
  return { ...syntax, name, args: [syntax.args[1 - daysAt], syntax.args[daysAt]] };
}

function defaultName(syntax: Syntax, expr: Expr, fields: readonly Field[]): string {
  if (roleOf(expr) !== 'generator') {
    const named = asNamed(withDateCalls(syntax, expr, fields), fields);
    return printSyntax(named, (part) => isMap(resolve(part, fields).type));
  }
  const columns = generatedColumns(expr as Call);
  return columns[columns.length - 1].name;
}

/** A cast of a column keeps the column's name, as in Spark. */
function resultName(written: Syntax, fields: readonly Field[]): string | undefined {
  let syntax = written;
  while (syntax.kind === 'cast' || (syntax.kind === 'call' && syntax.name === 'try_cast'))
    syntax = syntaxChildren(syntax)[0];
  if (syntax.kind === 'alias') return syntax.name;
  if (syntax.kind === 'field') return syntax.field.name;
  if (syntax.kind === 'resolved' && syntax.expr.kind === 'variable') return syntax.expr.name;
  const found = syntax.kind === 'name' ? lookUp(syntax.name, fields) : undefined;
  const member = found?.path.at(-1);
  return member === undefined ? found?.name : syntax === written ? member : undefined;
}
