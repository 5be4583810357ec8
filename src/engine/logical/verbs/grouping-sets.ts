// ROLLUP, CUBE and GROUPING SETS. Each row is repeated for each set, with null in the keys that the set
// lacks, and one aggregation groups all the copies.
import { PercikError } from '../../../common/errors.ts';
import { castTo } from '../../expressions/coerce.ts';
import { definitionOf, isAggregate, roleOf } from '../../expressions/definitions.ts';
import {
  childrenOf,
  fieldIds,
  literal,
  mapChildren,
  newField,
  refTo,
  replaceExpr,
} from '../../expressions/expr.ts';
import type { Call, Expr, Field, FieldRef } from '../../expressions/expr.ts';
import { makeCall } from '../../expressions/make-call.ts';
import { passThrough } from '../../expressions/resolve.ts';
import type { Named } from '../../expressions/resolve.ts';
import { unknownColumn } from '../../expressions/scope.ts';
import { gives } from '../fields.ts';
import type { Aggregate, Expand, Plan } from '../plan.ts';
import { group, sameKey } from './aggregate.ts';
import type { Grouped } from './aggregate.ts';
import { project } from './project.ts';

const MOST_SETS = 4096;
/** `grouping_id` has a bit for each. */
const MOST_KEYS = 63;

export function checkSetCount(count: number): void {
  if (count <= MOST_SETS) return;
  throw new PercikError(
    'LIMIT_EXCEEDED',
    `This would group the rows in more than ${MOST_SETS} ways. Use fewer keys, or name the grouping sets that you need.`,
  );
}

/** All the keys, then all but the last, and so on down to none. */
export function rollupOf<Key>(keys: readonly Key[]): Key[][] {
  return [...keys.map((_, i) => keys.slice(0, keys.length - i)), []];
}

/** Every selection of the keys. */
export function cubeOf<Key>(keys: readonly Key[]): Key[][] {
  checkSetCount(2 ** keys.length);
  return keys.reduceRight<Key[][]>(
    (sets, key) => [...sets.map((set) => [key, ...set]), ...sets],
    [[]],
  );
}

/** A key may be null above the aggregation though it never was below, and so may what is made of it. */
function withNullableKeys(expr: Expr): Expr {
  const rebuilt = mapChildren(expr, withNullableKeys);
  if (rebuilt.nullable || !childrenOf(rebuilt).some(({ nullable }) => nullable)) return rebuilt;
  const call = rebuilt.kind === 'window' ? rebuilt.function : rebuilt;
  if (call.kind !== 'call' && call.kind !== 'aggregate') return rebuilt;
  const { nullable = true } = definitionOf(call.name);
  const mayBeNull = typeof nullable === 'function' ? nullable([...call.args], call.data) : nullable;
  return { ...rebuilt, nullable: mayBeNull };
}

function bitOf(position: number, keys: readonly Named[]): bigint {
  return 1n << BigInt(keys.length - 1 - position);
}

/** A call of `grouping` or `grouping_id`, as it is computed from the column that holds the latter. */
function markOf({ name, args }: Call, keys: readonly Named[], id: Field): Expr {
  const positions = args.map((arg) => keys.findIndex(({ expr }) => sameKey(expr, arg)));
  const names = keys.map(({ field }) => field.name).join(', ');
  if (name === 'grouping_id') {
    const isWhole = args.length === keys.length && positions.every((at, i) => at === i);
    if (args.length === 0 || isWhole) return refTo(id);
    throw new PercikError(
      'INVALID_QUERY',
      `grouping_id takes all the keys in their order, or nothing. Write grouping_id(${names}).`,
    );
  }
  if (positions[0] < 0)
    throw new PercikError('INVALID_QUERY', `grouping takes one of the keys, which are: ${names}.`);
  const shifted = makeCall('div', [refTo(id), literal(bitOf(positions[0], keys), 'long')]);
  return { ...castTo(makeCall('%', [shifted, literal(2n, 'long')]), 'byte'), nullable: false };
}

/** For a filter or a sort of a table that was grouped by sets: reads the `grouping` calls in it. */
export function withGroupingOf(table: Plan, expr: Expr): Expr {
  return replaceExpr(expr, (part) => {
    if (roleOf(part) !== 'grouping') return undefined;
    let plan = table;
    while (plan.kind !== 'aggregate' && 'input' in plan) plan = plan.input;
    if (plan.kind !== 'aggregate' || plan.input.kind !== 'expand' || !plan.input.sets) return part;
    const position = plan.output.findIndex(({ hidden }) => hidden);
    const id = plan.output[position];
    // This has `reachingBack` bring the column up.
    if (!gives(table, id.id)) throw unknownColumn('grouping_id()', table.output);
    return markOf(part as Call, plan.output.slice(0, position).map(passThrough), id);
  });
}

export class GroupingSets {
  /** Each once. */
  readonly keys: readonly Named[];
  readonly #shown: readonly Named[];
  /** As positions among the keys. */
  readonly #sets: readonly (readonly number[])[];
  readonly #id = newField('grouping_id', { type: 'long', nullable: false });

  /** A set may have keys beyond those `shown`. */
  constructor(shown: readonly Named[], sets: readonly (readonly Expr[])[]) {
    const keys: Named[] = [];
    const add = (expr: Expr, field = newField('key', expr)): number => {
      const known = keys.findIndex((key) => sameKey(key.expr, expr));
      return known >= 0 ? known : keys.push({ expr, field: { ...field, nullable: true } }) - 1;
    };
    for (const { expr, field } of shown) add(expr, field);
    this.#shown = shown;
    this.#sets = sets.map((set) => set.map((expr) => add(expr)));
    this.keys = keys;
    checkSetCount(sets.length);
    if (this.keys.length > MOST_KEYS) {
      throw new PercikError(
        'LIMIT_EXCEEDED',
        `Grouping sets can have at most ${MOST_KEYS} keys. Put several in one struct.`,
      );
    }
  }

  /** Like `group`, and it reads `grouping` and `grouping_id` too. Its plan must still be `expanded`. */
  group(input: Plan, given: readonly Expr[], isConstant?: (field: FieldRef) => boolean): Grouped {
    const marked = given.map((expr) => {
      const constantKey =
        expr.kind === 'literal' && this.keys.find((key) => sameKey(key.expr, expr));
      return constantKey ? refTo(constantKey.field) : this.#withMarks(expr);
    });
    const constants = this.keys.filter(({ expr }) => expr.kind === 'literal');
    const known = new Set([this.#id.id, ...constants.map(({ field }) => field.id)]);
    const { plan, exprs } = group(
      input,
      this.keys,
      marked,
      (field) => known.has(field.id) || (isConstant?.(field) ?? false),
    );
    return { plan, exprs: exprs.map(withNullableKeys) };
  }

  /** The aggregation, by each set in the place of all the keys. */
  expanded(plan: Aggregate): Plan {
    const keyFields = plan.output.slice(0, plan.keys.length);
    const results = plan.output.slice(plan.keys.length);
    if (keyFields.length === 0 && this.#sets.length === 1) {
      // As with no GROUP BY, there is a row even for no input.
      const id = { expr: literal(0n, 'long'), field: this.#id };
      return project(plan, [id, ...results.map(passThrough)]);
    }
    const expand = this.#expand(plan, keyFields);
    const marks = expand.output.slice(keyFields.length).filter((field) => field.hidden);
    const keys = [...expand.output.slice(0, keyFields.length), ...marks];
    return {
      ...plan,
      input: expand,
      keys: keys.map(refTo),
      output: [...keyFields, ...marks, ...results],
    };
  }

  #withMarks(expr: Expr): Expr {
    return replaceExpr(expr, (part) => {
      if (isAggregate(part)) return part;
      return roleOf(part) === 'grouping' ? markOf(part as Call, this.keys, this.#id) : undefined;
    });
  }

  #idOf(set: readonly number[]): bigint {
    const absent = [...this.keys.keys()].filter((position) => !set.includes(position));
    return absent.reduce((id, position) => id | bitOf(position, this.keys), 0n);
  }

  /** Gives the keys, then as hidden fields what tells the sets apart, and then what the aggregates read. */
  #expand({ input: rows, keys, aggregates }: Aggregate, keyFields: readonly Field[]): Expand {
    const ids = new Set(fieldIds(aggregates));
    const read = rows.output.filter(({ id }) => ids.has(id));
    const carried = read.map((field) => ({ ...field, hidden: false }));
    const computed = keys.map((expr, i) => ({ expr, field: newField(keyFields[i].name, expr) }));
    const setIds = this.#sets.map((set) => this.#idOf(set));
    const hasRepeats = new Set(setIds).size < setIds.length;
    const repeat = hasRepeats ? [newField('set', { type: 'integer', nullable: false })] : [];
    const marks = [this.#id, ...repeat].map((field) => ({ ...field, hidden: true }));
    return {
      kind: 'expand',
      input: project(rows, [...computed, ...carried.map(passThrough)]),
      rows: this.#sets.map((set, index) => [
        ...computed.map(({ field }, i) =>
          set.includes(i) ? refTo(field) : literal(null, field.type),
        ),
        literal(setIds[index], 'long'),
        ...repeat.map(() => literal(index, 'integer')),
        ...carried.map(refTo),
      ]),
      sets: this.#sets,
      output: [...keyFields.map((field) => newField(field.name, field)), ...marks, ...carried],
    };
  }

  /** The keys that are shown and then `results`, for each group of each set. */
  aggregate(input: Plan, results: readonly Named[]): Plan {
    const columns = [...this.#shown, ...results];
    const { plan, exprs } = this.group(
      input,
      columns.map(({ expr }) => expr),
    );
    const named = columns.map(({ field }, i) => ({
      expr: exprs[i],
      field: { ...field, nullable: exprs[i].nullable },
    }));
    return project(this.expanded(plan), named);
  }
}
