import { numberColumn } from '../columns/column.ts';
import type { Batch, ListColumn } from '../columns/column.ts';
import { rowRange } from '../columns/take.ts';
import { isValid } from '../columns/validity.ts';
import { defineStep } from '../runtime/step.ts';
import type { Call } from '../expressions/expr.ts';
import { Frame } from '../expressions/frame.ts';
import { takeOrNull } from '../columns/take-or-null.ts';
import type { Picking } from './row-steps.ts';

/** `results` are the ids of the item, and before it perhaps of its position. */
export const explodeRows = defineStep(
  'explode',
  (
    batch: Batch,
    args: Picking & { generator: Call; results: readonly number[] },
    { partition },
  ): Batch => {
    const frame = Frame.of(batch, args, partition);
    const { offsets, validity, elements } = frame.evaluate(args.generator.args[0]) as ListColumn;
    const least = args.generator.name.endsWith('_outer') ? 1 : 0;
    const sizes = rowRange(0, batch.length).map((row) =>
      isValid(validity, row) ? offsets[row + 1] - offsets[row] : 0,
    );
    const total = sizes.reduce((sum, size) => sum + Math.max(size, least), 0);
    const [rows, items, positions] = [0, 0, 0].map(() => new Int32Array(total));
    for (let row = 0, at = 0; row < batch.length; row++) {
      for (let i = 0; i < Math.max(sizes[row], least); i++, at++) {
        rows[at] = row;
        positions[at] = i;
        items[at] = i < sizes[row] ? offsets[row] + i : -1;
      }
    }
    const repeated = frame.take(rows);
    const columns = args.output.map((id) => {
      if (!args.results.includes(id)) return repeated.column(id);
      if (id === args.results.at(-1)) return takeOrNull(elements, items);
      return takeOrNull(
        numberColumn('integer', positions),
        items.map((item, at) => (item < 0 ? -1 : at)),
      );
    });
    return { length: total, columns };
  },
);
