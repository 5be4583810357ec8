import { PercikError } from '../../common/errors.ts';
import type { Batch } from '../columns/column.ts';
import type { Plan, Recursion } from '../logical/plan.ts';
import { NOWHERE, transformUp } from '../logical/walk.ts';
import { Dataset } from '../runtime/dataset.ts';
import type { Settings } from '../runtime/settings.ts';

function tooMuch({ name }: Recursion, what: string, cure: string): PercikError {
  return new PercikError(
    'LIMIT_EXCEEDED',
    `The recursive query "${name}" has more than ${what}. Check that its WHERE ends it, or ${cure}.`,
  );
}

/** Runs the levels one after another on the driver, until one has no rows. */
export async function executeRecursion(
  plan: Recursion,
  { recursionLevels, recursionRows }: Settings,
  collect: (level: Plan) => Promise<Batch[]>,
): Promise<Dataset<Batch>> {
  const { id, inputs, mostLevels = recursionLevels, enoughRows } = plan;
  const [anchor, step] = inputs;
  const first = await collect(anchor);
  const found: Batch[] = [];
  let rows = 0;
  let batches = first;
  for (let level = 1; batches.some(({ length }) => length > 0); level++) {
    if (level > mostLevels && mostLevels >= 0)
      throw tooMuch(plan, `${mostLevels} levels`, 'write MAX RECURSION LEVEL after its columns');
    const partitions = batches.filter(({ length }) => length > 0);
    found.push(...partitions);
    rows += partitions.reduce((sum, { length }) => sum + length, 0);
    if (enoughRows !== undefined && rows >= enoughRows) break;
    if (enoughRows === undefined && rows > recursionRows)
      throw tooMuch(plan, `${recursionRows} rows`, 'raise spark.sql.cteRecursionRowLimit');
    const withLevel = (node: Plan): Plan =>
      node.kind === 'values' && node.levelOf === id ? { ...node, partitions } : node;
    batches = await collect(transformUp(step, withLevel, NOWHERE));
  }
  return Dataset.of(found.length > 0 ? found : first);
}
