// How large a plan may be. Each table is checked as it is made, so a loop that runs away is stopped
// before it fills the page's memory.
import { PercikError } from '../../common/errors.ts';
import { inputsOf, keepsPartitions } from './plan.ts';
import type { Plan } from './plan.ts';
import { postOrder } from './walk.ts';

const MOST_COLUMNS = 50_000;
const MOST_STEPS = 50_000;
const MOST_STEP_COLUMNS = 20_000_000;
const MOST_UNITED = 100_000;

interface Size {
  /** Along the longest way from a source. */
  readonly steps: number;
  /** The columns of the steps along such a way, added up. */
  readonly stepColumns: number;
  /** The tables whose partitions unions have put side by side. A union with itself doubles them. */
  readonly united: number;
}

const sizes = new WeakMap<Plan, Size>();

function sizeOf(plan: Plan): Size {
  const below = inputsOf(plan).map((input) => sizes.get(input) as Size);
  const most = (measure: keyof Size): number =>
    below.reduce((largest, size) => Math.max(largest, size[measure]), 0);
  const passesPartitions = plan.kind === 'union' || keepsPartitions(plan);
  return {
    steps: most('steps') + 1,
    stepColumns: most('stepColumns') + plan.output.length,
    united: passesPartitions ? below.reduce((sum, { united }) => sum + united, 0) : 1,
  };
}

function refuseOver(most: number, found: number, what: string, cure: string): void {
  if (found <= most) return;
  const message = `This table would have more than ${most.toLocaleString('en')} ${what}. ${cure}`;
  throw new PercikError('LIMIT_EXCEEDED', message);
}

export function checkPlanSize(root: Plan): void {
  for (const plan of postOrder(root, (node) => sizes.has(node)))
    if (!sizes.has(plan)) sizes.set(plan, sizeOf(plan));
  const { steps, stepColumns, united } = sizes.get(root) as Size;
  const cutShort = 'Now and then in the loop that builds it, write df = await df.checkpoint().';
  refuseOver(
    MOST_COLUMNS,
    root.output.length,
    'columns',
    'Put the values in an array or a vector, or in rows.',
  );
  refuseOver(MOST_STEPS, steps, 'steps behind it', cutShort);
  refuseOver(
    MOST_STEP_COLUMNS,
    stepColumns,
    'columns in all the steps behind it',
    `Add many columns in one step, with withColumns or select. ${cutShort}`,
  );
  refuseOver(
    MOST_UNITED,
    united,
    'tables in one union',
    'Call repartition now and then in the loop that builds it.',
  );
}
