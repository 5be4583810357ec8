import { numberColumn } from '../columns/column.ts';
import type { Batch, ColumnData } from '../columns/column.ts';
import { concatBatches } from '../columns/concat.ts';
import { gatherInts, rowsWhere, take } from '../columns/take.ts';
import type { Dataset } from '../runtime/dataset.ts';
import { defineStep } from '../runtime/step.ts';
import { conjuncts, conjunction } from '../expressions/conjuncts.ts';
import { isPositional } from '../expressions/definitions.ts';
import { trueRows } from '../expressions/evaluators.ts';
import { fieldIds, readsOnly, refTo } from '../expressions/expr.ts';
import type { Expr } from '../expressions/expr.ts';
import { Frame } from '../expressions/frame.ts';
import { takeOrNull } from '../columns/take-or-null.ts';
import { matchRows } from '../compute/match-rows.ts';
import type { Pairs } from '../compute/match-rows.ts';
import { idsOf } from '../logical/plan.ts';
import type { Join, JoinKind } from '../logical/plan.ts';
import { handOver, partitionsFor, rowCount, shuffle } from './exchange.ts';
import type { Planner } from './planner.ts';
import { projectRows } from './row-steps.ts';

/** A batch of either side holds its keys, and then the fields in `ids`. */
interface Joining {
  readonly how: JoinKind;
  readonly ids: readonly (readonly number[])[];
  readonly nullSafe: readonly boolean[];
  readonly rest: Expr | undefined;
  readonly output: readonly number[];
  readonly ansi: boolean;
}

/** Parts a condition into equalities between the sides, and the rest. */
export function splitCondition({ inputs: [left, right], condition }: Join): {
  keys: Expr[][];
  nullSafe: boolean[];
  rest: Expr | undefined;
} {
  const [keys, nullSafe, rest] = [[[], []] as Expr[][], [] as boolean[], [] as Expr[]];
  for (const part of condition ? conjuncts(condition) : []) {
    const isEquality =
      part.kind === 'call' && (part.name === '=' || part.name === '<=>') && !isPositional(part);
    const orders =
      isEquality && part.args.every((arg) => fieldIds([arg]).length > 0)
        ? [part.args, part.args.toReversed()]
        : [];
    const sides = orders.find(([a, b]) => readsOnly(a, left.output) && readsOnly(b, right.output));
    if (!sides) rest.push(part);
    else {
      sides.forEach((key, side) => keys[side].push(key));
      nullSafe.push(isEquality && part.name === '<=>');
    }
  }
  return { keys, nullSafe, rest: conjunction(rest) };
}

function joinBatches(
  batches: readonly Batch[],
  { how, ids, nullSafe, rest, output, ansi }: Joining,
): Batch {
  const [left, right] = batches.map(({ columns, length }) => ({
    length,
    keys: columns.slice(0, nullSafe.length),
  }));
  const columnsAt = (pairs: Pairs, wanted: readonly number[], pick = take): Batch => ({
    length: pairs.left.length,
    columns: wanted.map((id): ColumnData => {
      const side = ids.findIndex((own) => own.includes(id));
      if (side < 0)
        return numberColumn(
          'boolean',
          Uint8Array.from(pairs.right, (row) => Number(row >= 0)),
        );
      return pick(
        batches[side].columns[nullSafe.length + ids[side].indexOf(id)],
        side ? pairs.right : pairs.left,
      );
    }),
  });
  const read = [...new Set(fieldIds(rest ? [rest] : []))];
  const pairs = matchRows(left, right, {
    nullSafe,
    test:
      rest &&
      ((candidates) =>
        trueRows(Frame.of(columnsAt(candidates, read), { ids: read, ansi }).evaluate(rest))),
    firstOnly: ['semi', 'anti', 'mark'].includes(how),
    keepsLeft: ['left', 'full', 'anti', 'mark'].includes(how),
    keepsRight: how === 'right' || how === 'full',
  });
  if (how !== 'anti') return columnsAt(pairs, output, takeOrNull);
  const unmatched = gatherInts(
    pairs.left,
    rowsWhere(pairs.right.length, (i) => pairs.right[i] < 0),
  );
  return columnsAt({ left: unmatched, right: unmatched }, output);
}

export const shuffledJoin = defineStep('join', joinBatches);

export const broadcastJoin = defineStep(
  'broadcast join',
  (batch: Batch, { small, side, ...joining }: Joining & { small: Batch; side: number }) =>
    joinBatches(side ? [batch, small] : [small, batch], joining),
);

/** A side can go to every task only if its unmatched rows are not wanted, since no one task knows those. */
export function sendableSides(how: JoinKind): boolean[] {
  return [how === 'inner' || how === 'right', how !== 'right' && how !== 'full'];
}

export async function executeJoin(
  { job, run, layout }: Planner,
  plan: Join,
): Promise<Dataset<Batch>> {
  const { inputs, how } = plan;
  const { keys, nullSafe, rest } = splitCondition(plan);
  const joining = {
    how,
    nullSafe,
    rest,
    ids: inputs.map(({ output }) => idsOf(output)),
    output: idsOf(plan.output),
    ansi: job.settings.ansi,
  };
  const keyed = async (side: number): Promise<Dataset<Batch>> =>
    (await run(inputs[side])).map(projectRows, {
      ...layout(inputs[side]),
      exprs: [...keys[side], ...inputs[side].output.map(refTo)],
    });
  const sides = [await keyed(0), await keyed(1)];

  const maySend = sendableSides(how);
  const rows = [0, 0];
  for (const side of [1, 0]) {
    sides[side] = sides[side].keep();
    rows[side] = await rowCount(job, sides[side]);
    const mustSend = nullSafe.length === 0 && (side === 0 || !maySend[0]);
    if (!maySend[side] || (rows[side] > job.settings.broadcastRows && !mustSend)) continue;
    const small = concatBatches(await job.collect(sides[side].map(handOver, null)));
    return sides[1 - side].map(broadcastJoin, { ...joining, small, side });
  }
  const count = partitionsFor(job, rows[0] + rows[1]);
  const partitioner = {
    kind: 'hash',
    keys: [...nullSafe.keys()],
    count: nullSafe.length > 0 ? count : 1,
  } as const;
  const [left, right] = [
    await shuffle(job, sides[0], partitioner),
    await shuffle(job, sides[1], partitioner),
  ];
  return left.zip(right).map(shuffledJoin, joining);
}
