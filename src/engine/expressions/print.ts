import { definitionOfType } from '../types/data-type.ts';
import type { DataType } from '../types/data-type.ts';
import { formatValue } from '../types/values/format.ts';
import { hexOf } from '../types/values/hex.ts';
import { DAY_TIME_FIELDS } from '../types/values/interval.ts';
import { definitionOf } from './definitions.ts';
import type { Expr, Field, Literal, WindowFrame } from './expr.ts';
import { fieldWithId } from './field-index.ts';
import { paramAt } from './params.ts';
import { nameParts } from './scope.ts';
import { callOf, foldSyntax, memberNameOf, splitOrder } from './syntax.ts';
import type { Syntax, WindowSyntax } from './syntax.ts';

/** A type as Spark SQL writes it, in lower case. */
export function sqlType(type: DataType): string {
  return definitionOfType(type).sqlName;
}

function printLiteral({ value, type }: Literal): string {
  if (value instanceof Uint8Array) return `X'${hexOf(value)}'`;
  const text = formatValue(value, type, 'show');
  const dated = value !== null && (type === 'date' || type === 'timestamp');
  return dated ? `${type.toUpperCase()} '${text}'` : text;
}

function printCast(input: string, type: DataType): string {
  return `CAST(${input} AS ${sqlType(type).toUpperCase()})`;
}

const SPARK_VARIABLE = 'namedlambdavariable()';

/** Spark's names for columns leave out the names of variables. */
function printLambda(body: string, variables: number): string {
  return `lambdafunction(${[body, ...new Array(variables).fill(SPARK_VARIABLE)].join(', ')})`;
}

function printCall(name: string, given: string[], data: unknown, distinct = false): string {
  const definition = definitionOf(name);
  const args = [...given];
  for (
    let fallback;
    (fallback = paramAt(definition.params, args.length)?.fallback) !== undefined;
  ) {
    args.push(String(fallback));
  }
  if (distinct) args[0] = `DISTINCT ${args[0]}`;
  return definition.format?.(args, data, name) ?? `${name}(${args.join(', ')})`;
}

function printSize(size: number, counts: WindowFrame['counts']): string {
  if (counts === 'months') return formatValue(size, 'interval month', 'show');
  if (!counts) return String(size);
  const field = DAY_TIME_FIELDS.find((each) => BigInt(size) % each.size === 0n);
  return formatValue(BigInt(size), `interval ${field?.name ?? 'second'}` as DataType, 'show');
}

function printFrame({ unit, start, end, counts }: WindowFrame, isSigned = false): string {
  const bound = (offset: number): string => {
    const side = offset < 0 ? 'PRECEDING' : 'FOLLOWING';
    if (!Number.isFinite(offset)) return `UNBOUNDED ${side}`;
    if (offset === 0) return 'CURRENT ROW';
    return isSigned ? `${offset} FOLLOWING` : `${printSize(Math.abs(offset), counts)} ${side}`;
  };
  return `${unit.toUpperCase()} BETWEEN ${bound(start)} AND ${bound(end)}`;
}

/** Spark's name for a column spells out the frame that was left out. */
function printImpliedFrame(input: Syntax, isOrdered: boolean): string {
  const { name, args } = input.kind === 'call' ? input : callOf('');
  if (name === 'lag' || name === 'lead') {
    const distance = args[1]?.kind === 'literal' ? Number(args[1].value) : 1;
    const offset = name === 'lag' ? -distance : distance;
    return printFrame({ unit: 'rows', start: offset, end: offset }, true);
  }
  const unit = isOrdered && !/^(row_number|ntile|\w*rank)$/.test(name) ? 'range' : 'rows';
  return printFrame({ unit, start: -Infinity, end: isOrdered ? 0 : Infinity });
}

function printWindow(
  input: Syntax,
  { keys, order, frame, hasSignedBounds }: WindowSyntax,
  print: (inner: Syntax) => string,
): string {
  const printKey = (key: Syntax): string => {
    const { input: value, direction } = splitOrder(key);
    const nulls = direction.nullsFirst ? 'FIRST' : 'LAST';
    return `${print(value)} ${direction.descending ? 'DESC' : 'ASC'} NULLS ${nulls}`;
  };
  return [
    keys.length > 0 && `PARTITION BY ${keys.map(print).join(', ')}`,
    order.length > 0 && `ORDER BY ${order.map(printKey).join(', ')}`,
    frame ? printFrame(frame, hasSignedBounds) : printImpliedFrame(input, order.length > 0),
  ]
    .filter(Boolean)
    .join(' ');
}

/** An expression as Spark names its column, where a map's key is written otherwise than a member. */
export function printSyntax(syntax: Syntax, isMap?: (part: Syntax) => boolean): string {
  return foldSyntax<string>(syntax, (part, print) =>
    part.kind === 'call' && memberNameOf(part) !== undefined && isMap?.(part.args[0])
      ? printCall('map item', part.args.map(print), undefined)
      : printPart(part, print),
  );
}

function printPart(syntax: Syntax, print: (inner: Syntax) => string): string {
  switch (syntax.kind) {
    case 'literal':
      return printLiteral(syntax);
    case 'name':
      return nameParts(syntax.name).join('.');
    case 'star':
      return '*';
    case 'field':
      return syntax.field.name;
    case 'resolved':
      return syntax.text;
    case 'over':
      return `${print(syntax.input)} OVER (${printWindow(syntax.input, syntax.window, print)})`;
    case 'call': {
      const name = memberNameOf(syntax) === undefined ? syntax.name : 'struct member';
      return printCall(name, syntax.args.map(print), syntax.data, syntax.distinct);
    }
    case 'variable':
      return SPARK_VARIABLE;
    case 'lambda':
      return printLambda(printSyntax(syntax.input), syntax.names.length);
    case 'cast':
      return printCast(print(syntax.input), syntax.type);
    case 'alias':
      return `${print(syntax.input)} AS ${syntax.name}`;
    case 'order':
      return `${print(syntax.input)} ${syntax.direction.descending ? 'DESC' : 'ASC'}`;
  }
}

export function printExpr(expr: Expr, fields: readonly Field[]): string {
  const print = (part: Expr): string => printExpr(part, fields);
  switch (expr.kind) {
    case 'field':
      return fieldWithId(fields, expr.id)?.name ?? '?';
    case 'variable':
      return expr.name;
    case 'literal':
      return expr.type === 'string' && expr.value !== null ? `'${expr.value}'` : printLiteral(expr);
    case 'call':
      return expr.name === 'cast'
        ? printCast(print(expr.args[0]), expr.type)
        : printCall(expr.name, expr.args.map(print), expr.data);
    case 'aggregate':
      return printCall(expr.name, expr.args.map(print), expr.data, expr.distinct);
    case 'window':
      return `${print(expr.function)} OVER (${[...expr.keys, ...expr.order].map(print).join(', ')})`;
    case 'lambda': {
      const names = expr.variables.map(print).join(', ');
      return `${expr.variables.length === 1 ? names : `(${names})`} -> ${print(expr.body)}`;
    }
  }
}
