import { checkOptions, checkWhole, invalidArgument } from '../../../common/arguments.ts';
import { literalOf } from '../../expressions/column.ts';
import { castTo } from '../../expressions/coerce.ts';
import { literal, newField, refTo } from '../../expressions/expr.ts';
import type { Field } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { passThrough } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import { fieldNamed } from '../../expressions/scope.ts';
import type { Plan } from '../plan.ts';
import { isFloating, isNumeric } from '../../types/data-type.ts';
import { describeJs, isRecord } from '../../types/values/from-js.ts';
import { project } from './project.ts';

export interface SubsetOptions {
  /** The columns to look at; by default, all. */
  readonly subset?: string | readonly string[];
}

export interface DropOptions extends SubsetOptions {
  /** Whether a row goes when any of its values is missing, or only when all are. */
  readonly how?: 'any' | 'all';
  /** Keeps the rows with at least this many values, whatever `how` says. */
  readonly thresh?: number;
}

export type Filler = number | bigint | string | boolean;

export function subsetOf(input: Plan, subset: SubsetOptions['subset']): readonly Field[] {
  return subset == null
    ? input.output
    : [subset].flat().map((name) => fieldNamed(name, input.output));
}

export function dropMissing(input: Plan, options: DropOptions): Plan {
  checkOptions('dropna', options, ['how', 'thresh', 'subset']);
  const { how = 'any', thresh, subset } = options;
  if (how !== 'any' && how !== 'all') {
    throw invalidArgument(`dropna's how cannot be ${describeJs(how)}. Give "any" or "all".`);
  }
  const fields = subsetOf(input, subset);
  const least = checkWhole('thresh', thresh ?? (how === 'any' ? fields.length : 1), 0);
  const condition = makeCall('has values', fields.map(refTo), least);
  return { kind: 'filter', input, condition, output: input.output };
}

function isFiller(value: unknown): value is Filler {
  return ['number', 'bigint', 'string', 'boolean'].includes(typeof value);
}

/** Spark casts a number for all columns from a double, and so still says that an exact one may be null. */
function filled(field: Field, value: unknown, isForAll: boolean): Named {
  if (!isFiller(value)) {
    throw invalidArgument(
      `fillna cannot fill with ${describeJs(value)}. Give a number, string or boolean.`,
    );
  }
  const own = refTo(field);
  const present = isFloating(field.type)
    ? makeCall('when', [makeCall('isnan', [own]), literal(null, field.type), own])
    : own;
  const expr = makeCall('coalesce', [present, castTo(literalOf(value), field.type)]);
  const staysNullable =
    isForAll && field.nullable && isNumeric(field.type) && !isFloating(field.type);
  const nullable = expr.nullable || staysNullable;
  return { expr, field: newField(field.name, { type: expr.type, nullable }) };
}

/** One value fills the columns of its own kind; a record fills the columns that it names. */
export function fillMissing(
  input: Plan,
  value: Filler | Readonly<Record<string, Filler>>,
  options: SubsetOptions,
): Plan {
  checkOptions('fillna', options, ['subset']);
  const suits = ({ type }: Field): boolean =>
    typeof value === 'number' || typeof value === 'bigint'
      ? isNumeric(type)
      : !isFiller(value) || type === typeof value;
  const fillers = new Map<Field, unknown>(
    isRecord(value)
      ? Object.entries(value).map(([name, filler]) => [fieldNamed(name, input.output), filler])
      : subsetOf(input, options.subset)
          .filter(suits)
          .map((field) => [field, value]),
  );
  return project(
    input,
    input.output.map((field) =>
      fillers.has(field) ? filled(field, fillers.get(field), !isRecord(value)) : passThrough(field),
    ),
  );
}
