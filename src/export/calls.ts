// The calls that PySpark spells otherwise than `F.name(columns)`.
import type { AggregateExpr, Call, Expr, Literal } from '../engine/expressions/expr.ts';
import { isFloating } from '../engine/types/data-type.ts';
import type { Expressions } from './expressions.ts';
import { plainOf, typeCode } from './literals.ts';
import { binary, call, F, float, list, method, text, unary, value } from './python/code.ts';
import type { Code } from './python/code.ts';
import { TIME_CALLS } from './time-calls.ts';

export type AnyCall = Call | AggregateExpr;

export type Writer = (call: AnyCall, write: Expressions) => Code;

const constant = (expr: Expr): Code => value((expr as Literal).value);

/** A method of the first argument, which is given the others. */
function asMethod(name: string): Writer {
  return ({ args: [first, ...others] }, write) =>
    method(write.column(first), name, ...others.map((arg) => write.operand(arg)));
}

/** The method takes only a constant pattern. */
function matching(name: string): Writer {
  return (call, write) =>
    call.args.length === 2 && plainOf(call.args[1])
      ? asMethod(name)(call, write)
      : write.function(call);
}

const bySqlName: Writer = ({ name, args }, write) =>
  F('call_function', text(name), ...args.map((arg) => write.named(arg)));

const SHA2_SIZES: readonly unknown[] = [0, 224, 256, 384, 512];

const casting: Writer = ({ name, args, type }, write) =>
  method(write.column(args[0]), name, typeCode(type));

const seeded: Writer = ({ name, args }) => F(name.replace('seeded ', ''), ...args.map(constant));

const shifting: Writer = ({ name, args: [input, offset, ...fallback] }, write) =>
  F(name, write.named(input), constant(offset), ...fallback.map((arg) => write.operand(arg)));

const withMemberNames: Writer = ({ name, args, data }, write) =>
  F(name, ...args.map((arg, i) => method(write.column(arg), 'alias', text((data as string[])[i]))));

function cases({ args }: AnyCall, write: Expressions): Code {
  let code: Code = 'F';
  for (let at = 0; at + 1 < args.length; at += 2)
    code = method(code, 'when', write.column(args[at]), write.operand(args[at + 1]));
  return args.length % 2 ? method(code, 'otherwise', write.operand(args[args.length - 1])) : code;
}

function negation({ args: [inner] }: AnyCall, write: Expressions): Code {
  if (inner.kind !== 'call' || inner.name !== '=') return unary('~', write.column(inner));
  const [left, right] = write.sides(inner.args);
  return binary(left, '!=', right);
}

function hasValues({ args, data }: AnyCall, write: Expressions): Code {
  const counts = args.map((arg) => {
    const isThere = method(write.column(arg), 'isNotNull');
    const test = isFloating(arg.type)
      ? binary(isThere, '&', unary('~', F('isnan', write.named(arg))))
      : isThere;
    return method(test, 'cast', text('int'));
  });
  const total = counts.reduce((sum, count) => binary(sum, '+', count), F('lit', '0'));
  return binary(total, '>=', value(data));
}

/** The aggregates that PySpark can take over distinct values, with the function that does so. */
export const DISTINCT_FORMS = new Map(
  Object.entries({
    count: 'count_distinct',
    sum: 'sum_distinct',
    collect_list: 'collect_set',
    collect_set: 'collect_set',
    listagg: 'listagg_distinct',
    min: 'min',
    max: 'max',
  }),
);

function quantiles({ name, args, data }: AnyCall, write: Expressions): Code {
  const { wanted, error } = data as { wanted: number | number[]; error: number };
  const given = [
    write.named(args[0]),
    Array.isArray(wanted) ? list(wanted.map(float)) : float(wanted),
  ];
  return name !== 'sketched quantiles'
    ? F('percentile', ...given, ...args.slice(1).map((frequency) => write.column(frequency)))
    : F('percentile_approx', ...given, value(Math.min(Math.round(1 / error), 2 ** 31 - 1)));
}

function summary({ args, data }: AnyCall, write: Expressions): Code {
  const columns = args.map((arg) => write.column(arg));
  return typeof data === 'string'
    ? method('Summarizer', data, ...columns)
    : method(
        method('Summarizer', 'metrics', ...(data as string[]).map(text)),
        'summary',
        ...columns,
      );
}

export const SPECIAL_CALLS: Readonly<Record<string, Writer>> = {
  cast: casting,
  try_cast: casting,
  when: cases,
  not: negation,
  isnull: asMethod('isNull'),
  isnotnull: asMethod('isNotNull'),
  '<=>': asMethod('eqNullSafe'),
  '&': asMethod('bitwiseAND'),
  '|': asMethod('bitwiseOR'),
  '^': asMethod('bitwiseXOR'),
  in: asMethod('isin'),
  like: matching('like'),
  ilike: matching('ilike'),
  rlike: matching('rlike'),
  'has values': hasValues,
  'long div': ({ args }, write) =>
    F('call_function', text('div'), ...args.map((arg) => write.named(arg))),
  'only row': ({ args: [first, rows] }, write) =>
    method(
      F(
        'when',
        binary(write.column(rows), '>', '1'),
        F('raise_error', text('A subquery that stands for one value gave several rows.')),
      ),
      'otherwise',
      write.column(first),
    ),
  'array item': ({ args: [array, position] }, write) =>
    F('get', write.named(array), write.operand(position)),
  map: ({ args }, write) => F('create_map', ...args.map((arg) => write.named(arg))),
  'map item': ({ args: [map, key] }, write) => F('element_at', write.named(map), write.column(key)),
  'member of struct': asMethod('getField'),
  'array to vector': ({ args: [array] }, write) => call('array_to_vector', write.column(array)),
  'vector to array': ({ args: [vector, dtype] }, write) =>
    call('vector_to_array', write.column(vector), constant(dtype)),
  'vector item': ({ args: [vector, position] }, write) =>
    F('get', call('vector_to_array', write.column(vector)), constant(position)),
  struct: withMemberNames,
  arrays_zip: withMemberNames,
  'update fields': ({ args: [struct, field], data }, write) => {
    const paths = (data as string[]).map(text);
    return field
      ? method(write.column(struct), 'withField', ...paths, write.column(field))
      : method(write.column(struct), 'dropFields', ...paths);
  },
  inline: (call, write) => {
    const [rows] = call.args;
    const isTuple = rows.kind === 'call' && rows.name === 'json tuple';
    return isTuple ? write.column(rows) : write.function(call);
  },
  'json tuple': ({ args }, write) => write.function({ name: 'json_tuple', args }),
  'sorted maps': ({ args }, write) => write.column(args[0]),
  element_at: ({ args: [from, key] }, write) =>
    F('element_at', write.named(from), write.operand(key)),
  shuffle: ({ args: [items, seed] }, write) => F('shuffle', write.named(items), constant(seed)),
  count: (call, write) =>
    call.args.every((arg) => arg.kind === 'literal' && arg.value !== null)
      ? F('count', text('*'))
      : call.args.length === 1
        ? write.function(call)
        : F('call_function', text('count'), ...call.args.map((arg) => write.named(arg))),
  'exact quantiles': quantiles,
  'weighted quantiles': quantiles,
  'sketched quantiles': quantiles,
  'decimal sum or null': ({ args }, write) => F('try_sum', write.named(args[0])),
  'seeded rand': seeded,
  'seeded randn': seeded,
  uuid: seeded,
  randstr: seeded,
  lag: shifting,
  lead: shifting,
  ...TIME_CALLS,
  'whole seconds': ({ args }, write) => F('unix_timestamp', write.named(args[0])),
  // PySpark's own function takes no pattern.
  format_number: (call, write) =>
    call.args[1].type === 'string' ? bySqlName(call, write) : write.function(call),
  luhn_check: bySqlName,
  // PySpark's own function refuses a size for which SQL gives null.
  sha2: (call, write) =>
    SHA2_SIZES.includes((call.args[1] as Literal).value)
      ? write.function(call)
      : bySqlName(call, write),
  'parse time': ({ args: [input, pattern] }, write) =>
    plainOf(pattern)
      ? F('to_timestamp', write.named(input), write.operand(pattern))
      : F('call_function', text('to_timestamp'), write.named(input), write.column(pattern)),
  aggregate_metrics: summary,
};
