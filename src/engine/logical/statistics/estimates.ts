import { conjunction, conjuncts } from '../../expressions/conjuncts.ts';
import { refTo, sameExpr } from '../../expressions/expr.ts';
import type { Expr } from '../../expressions/expr.ts';
import { positionOfId } from '../../expressions/field-index.ts';
import { refsOf } from '../expr-traits.ts';
import { gives, keysOf } from '../fields.ts';
import { inputsOf } from '../plan.ts';
import type { Filter, Join, Plan, Values } from '../plan.ts';
import { postOrder } from '../walk.ts';
import { fromStatistics, pairsPerMatch, throughFunction } from './column-estimate.ts';
import type { ColumnEstimate, KeyPair } from './column-estimate.ts';
import { describeSamples, samplePartition, strideFor } from './sample.ts';
import { selectivity } from './selectivity.ts';
import type { ColumnStatistics } from './statistics.ts';

/** For a table that says nothing of its size. */
const UNKNOWN_ROWS = 1000;
const ROWS_PER_EXPLODED_ROW = 5;
/** Keeps products of many tables finite. */
const MOST_ROWS = 1e30;

/** The expression over one input that makes a field of a node. */
interface Origin {
  readonly input: Plan;
  readonly expr: Expr;
}

function originOf(plan: Plan, id: number): Origin | undefined {
  const position = positionOfId(plan.output, id);
  switch (plan.kind) {
    case 'project':
      return { input: plan.input, expr: plan.exprs[position] };
    case 'aggregate':
      return plan.keys[position] && { input: plan.input, expr: plan.keys[position] };
    case 'union':
    case 'recursion':
    case 'expand':
      return undefined;
    default: {
      if (plan.kind === 'cache' && plan.statistics) return undefined;
      const input = inputsOf(plan).find((each) => gives(each, id));
      return input && { input, expr: refTo(plan.output[position]) };
    }
  }
}

function measureValues({ partitions }: Values, position: number, rows: number): ColumnStatistics {
  const samples = partitions.map(({ length, columns }, partition) =>
    samplePartition({ length, columns: [columns[position]] }, strideFor(rows), partition),
  );
  return samples.length > 0 ? describeSamples(samples, rows)[0] : {};
}

/** How many rows and values the nodes of a plan are likely to give. It remembers its answers. */
export class Estimates {
  readonly #rows = new Map<Plan, number>();
  readonly #columns = new Map<Plan, Map<number, ColumnEstimate>>();

  /** At least 1. */
  rows(plan: Plan): number {
    const isSettled = (node: Plan): boolean =>
      this.#rows.has(node) || (node.kind === 'cache' && node.statistics !== undefined);
    if (!this.#rows.has(plan)) {
      for (const node of postOrder(plan, isSettled)) {
        if (this.#rows.has(node)) continue;
        this.#rows.set(node, Math.min(MOST_ROWS, Math.max(1, this.#countRows(node))));
      }
    }
    return this.#rows.get(plan) as number;
  }

  /** How many combinations of values `keys` take over the rows of a plan. */
  distinct(plan: Plan, keys: readonly Expr[]): number {
    const columns = keys.map((key) => this.column(plan, key));
    const combinations = columns.reduce((product, { distinct }) => product * distinct, 1);
    return Math.min(this.rows(plan), combinations);
  }

  /** What an expression gives over the rows of a plan. */
  column(plan: Plan, expr: Expr): ColumnEstimate {
    const refs = refsOf([expr]);
    if (refs.length === 1) return throughFunction(this.#field(plan, refs[0].id), expr);
    if (refs.length === 0) return fromStatistics(expr.type, 1, { distinct: 1 });
    return fromStatistics(expr.type, this.rows(plan));
  }

  /** The share of a join's left rows that have a match. */
  #matchedShare(join: Join): number {
    const { keys, restShare } = this.#splitCondition(join);
    const rightRows = this.rows(join.inputs[1]);
    const rightKeys = Math.min(
      rightRows,
      keys.reduce((product, { right }) => product * right.distinct, 1),
    );
    const hasKey = Math.min(1, rightKeys / pairsPerMatch(keys));
    return hasKey * (1 - (1 - restShare) ** (rightRows / rightKeys));
  }

  /** Follows a field down to where it is made, and then its estimate back up. */
  #field(root: Plan, rootId: number): ColumnEstimate {
    const path: { plan: Plan; id: number; origin: Origin }[] = [];
    let plan = root;
    let id = rootId;
    let estimate = this.#known(plan).get(id);
    while (!estimate) {
      const origin = originOf(plan, id);
      const refs = origin ? refsOf([origin.expr]) : [];
      if (origin && refs.length === 1) {
        path.push({ plan, id, origin });
        plan = origin.input;
        id = refs[0].id;
        estimate = this.#known(plan).get(id);
      } else {
        estimate = this.#madeAt(plan, id);
        this.#known(plan).set(id, estimate);
      }
    }
    for (const step of path.reverse()) {
      estimate = this.#raise(throughFunction(estimate, step.origin.expr), step.plan, step.origin);
      this.#known(step.plan).set(step.id, estimate);
    }
    return estimate;
  }

  #known(plan: Plan): Map<number, ColumnEstimate> {
    const known = this.#columns.get(plan) ?? new Map<number, ColumnEstimate>();
    this.#columns.set(plan, known);
    return known;
  }

  /** A column of a node's input, as it is in the node's output. */
  #raise(given: ColumnEstimate, plan: Plan, { input, expr }: Origin): ColumnEstimate {
    const ownShare = plan.kind === 'filter' ? this.#shareKeptOf(expr, plan) : 1;
    const below = {
      ...given,
      distinct: Math.max(1, given.distinct * ownShare),
      domain: Math.max(1, given.domain * ownShare),
    };
    const rows = this.rows(plan);
    const rowsBelow = Math.max(1, this.rows(input) * ownShare);
    const keepsEveryValue = plan.kind === 'aggregate' || plan.kind === 'distinct';
    const keptShare = keepsEveryValue ? 1 : Math.min(1, rows / rowsBelow);
    // A value is gone once all of its rows are.
    const survivors = below.distinct * (1 - (1 - keptShare) ** (rowsBelow / below.distinct));
    return {
      ...below,
      distinct: Math.max(1, Math.min(rows, survivors)),
      sample: plan.kind === 'join' || plan.kind === 'aggregate' ? undefined : below.sample,
    };
  }

  /** The share of a field's values that pass those parts of a filter which read nothing else. */
  #shareKeptOf(field: Expr, { input, condition }: Filter): number {
    const own = conjunction(
      conjuncts(condition).filter((part) => refsOf([part]).every((ref) => sameExpr(ref, field))),
    );
    return own ? selectivity(own, (expr) => this.column(input, expr)) : 1;
  }

  #madeAt(plan: Plan, id: number): ColumnEstimate {
    const position = positionOfId(plan.output, id);
    const { type } = plan.output[position];
    const rows = this.rows(plan);
    switch (plan.kind) {
      case 'scan':
        return fromStatistics(type, rows, plan.source.statistics?.columns[plan.columns[position]]);
      case 'cache':
        return fromStatistics(type, rows, plan.statistics?.columns[position]);
      case 'values':
        return fromStatistics(type, rows, measureValues(plan, position, rows));
      case 'range': {
        const ends = [plan.start, plan.start + plan.step * (rows - 1)];
        const bounds = { least: Math.min(...ends), most: Math.max(...ends) };
        return fromStatistics(type, rows, { distinct: rows, nulls: 0, ...bounds });
      }
      case 'project':
        return this.column(plan.input, plan.exprs[position]);
      default:
        return fromStatistics(type, rows);
    }
  }

  #countRows(plan: Plan): number {
    switch (plan.kind) {
      case 'scan':
        return plan.source.statistics?.rows ?? UNKNOWN_ROWS;
      case 'values':
        return plan.partitions.reduce((sum, { length }) => sum + length, 0);
      case 'range':
        return plan.count;
      case 'rdd':
      case 'recursion':
        return UNKNOWN_ROWS;
      case 'cache':
        return plan.statistics?.rows ?? this.rows(plan.input);
      case 'filter': {
        const { input, condition } = plan;
        return this.rows(input) * selectivity(condition, (expr) => this.column(input, expr));
      }
      case 'aggregate':
      case 'distinct':
        return this.distinct(plan.input, plan.keys);
      case 'sample':
        return this.rows(plan.input) * (plan.high - plan.low);
      case 'limit':
        return Math.min(plan.count, this.rows(plan.input) - plan.offset);
      case 'expand':
        return this.rows(plan.input) * plan.rows.length;
      case 'generate':
        return this.rows(plan.input) * ROWS_PER_EXPLODED_ROW;
      case 'union':
        return plan.inputs.reduce((sum, input) => sum + this.rows(input), 0);
      case 'join':
        return this.#countJoined(plan);
      default:
        return this.rows(plan.input);
    }
  }

  #countJoined(join: Join): number {
    const [leftRows, rightRows] = join.inputs.map((input) => this.rows(input));
    if (join.how === 'mark') return leftRows;
    if (join.how === 'semi') return leftRows * this.#matchedShare(join);
    // Whoever asks for the rows with no match expects some.
    if (join.how === 'anti') return leftRows * Math.max(0.1, 1 - this.#matchedShare(join));
    const { keys, restShare } = this.#splitCondition(join);
    const matches = (leftRows * rightRows * restShare) / pairsPerMatch(keys);
    const keepsLeft = join.how === 'left' || join.how === 'full';
    const keepsRight = join.how === 'right' || join.how === 'full';
    return Math.max(matches, keepsLeft ? leftRows : 0, keepsRight ? rightRows : 0);
  }

  /** A join's equalities, and the share of the pairs that meet them which the rest keeps. */
  #splitCondition({ inputs, condition }: Join): { keys: KeyPair[]; restShare: number } {
    const [left, right] = inputs;
    const keys: KeyPair[] = [];
    let restShare = 1;
    for (const part of condition ? conjuncts(condition) : []) {
      const sides = keysOf(part, left, right);
      if (sides)
        keys.push({ left: this.column(left, sides.left), right: this.column(right, sides.right) });
      else restShare *= this.shareOfPairs(inputs, part);
    }
    return { keys, restShare };
  }

  /** The share of all combinations of the tables' rows that meet a condition. */
  shareOfPairs(tables: readonly Plan[], condition: Expr): number {
    return selectivity(condition, (expr) => {
      const refs = refsOf([expr]);
      const table = tables.find((each) => refs.every(({ id }) => gives(each, id)));
      const estimate = table ? this.column(table, expr) : fromStatistics(expr.type, UNKNOWN_ROWS);
      return { ...estimate, sample: undefined };
    });
  }
}
