import type { Batch } from '../columns/column.ts';
import { concatBatches } from '../columns/concat.ts';
import { gatherInts, rowRange, rowsWhere, takeBatch } from '../columns/take.ts';
import { defineStep } from '../runtime/step.ts';
import { conjuncts } from '../expressions/conjuncts.ts';
import { trueRows } from '../expressions/evaluators.ts';
import type { Expr } from '../expressions/expr.ts';
import { Frame } from '../expressions/frame.ts';
import type { Layout } from '../expressions/frame.ts';
import type { Sample } from '../logical/plan.ts';
import { poissonSample } from '../compute/random/rdd-sample.ts';
import { XorShiftRandom } from '../compute/random/xorshift.ts';

/** A step that keeps some rows, and of those the fields in `output`. */
export interface Picking extends Layout {
  readonly output: readonly number[];
}

export const projectRows = defineStep(
  'project',
  (batch: Batch, args: Layout & { exprs: readonly Expr[] }, { partition }): Batch => ({
    length: batch.length,
    columns: Frame.of(batch, args, partition).evaluateAll(args.exprs),
  }),
);

export const expandRows = defineStep(
  'expand',
  (batch: Batch, args: Layout & { rows: readonly (readonly Expr[])[] }, { partition }): Batch => {
    const { length } = batch;
    const frame = Frame.of(batch, args, partition);
    const all = concatBatches(
      args.rows.map((row) => ({ length, columns: frame.evaluateAll(row) })),
    );
    const copies = args.rows.length;
    return takeBatch(
      all,
      rowRange(0, all.length).map((i) => (i % copies) * length + Math.floor(i / copies)),
    );
  },
);

function isPlainComparison(expr: Expr): boolean {
  return (
    expr.kind === 'call' &&
    /^[<=>]+$/.test(expr.name) &&
    expr.args.every(({ kind }) => kind !== 'call')
  );
}

export const filterRows = defineStep(
  'filter',
  (batch: Batch, args: Picking & { condition: Expr }, { partition }): Batch => {
    const frame = Frame.of(batch, args, partition);
    // A part that can neither fail nor depend on its rows' places sees only what the earlier ones let through.
    const parts = conjuncts(args.condition);
    const [first, ...rest] = parts.slice(1).every(isPlainComparison) ? parts : [args.condition];
    let rows = trueRows(frame.evaluate(first));
    for (const part of rest) rows = gatherInts(rows, trueRows(frame.subset(rows).evaluate(part)));
    return frame.subset(rows).batch(args.output);
  },
);

export const sampleRows = defineStep(
  'sample',
  (
    batch: Batch,
    args: Picking & Pick<Sample, 'low' | 'high' | 'seed' | 'withReplacement'>,
    { partition },
  ): Batch => {
    if (args.withReplacement) {
      return Frame.of(batch, args)
        .take(poissonSample(batch.length, args.high, args.seed, partition))
        .batch(args.output);
    }
    const random = new XorShiftRandom(args.seed + BigInt(partition));
    const rows = rowsWhere(batch.length, () => {
      const draw = random.nextDouble();
      return draw >= args.low && draw < args.high;
    });
    return Frame.of(batch, args).subset(rows).batch(args.output);
  },
);
