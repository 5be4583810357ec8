import type { PercikError } from '../../../common/errors.ts';
import { refTo } from '../../expressions/expr.ts';
import type { Field } from '../../expressions/expr.ts';
import { idsOf, isRowPicker } from '../plan.ts';
import type { Plan, Project, RowPicker } from '../plan.ts';

type Passing = Project | RowPicker;

function passesColumns(plan: Plan): plan is Passing {
  return plan.kind === 'project' || (isRowPicker(plan) && plan.kind !== 'distinct');
}

/** The fields of `input` that a step above it lacks, as hidden ones. */
function droppedBy(step: Passing, input: Plan): Field[] {
  if (step.output === input.output) return [];
  const kept = new Set(idsOf(step.output));
  return input.output
    .filter(({ id }) => !kept.has(id))
    .map((field) => ({ ...field, hidden: true }));
}

/** The same rows, with the columns that these steps dropped brought back. The last step comes first. */
function withHiddenColumns(steps: readonly Passing[]): Plan {
  return steps.reduceRight<Plan>(
    (input, step) => {
      const hidden = droppedBy(step, input);
      const output = [...step.output, ...hidden];
      if (step.kind !== 'project') return { ...step, input, output };
      return { ...step, input, output, exprs: [...step.exprs, ...hidden.map(refTo)] };
    },
    steps[steps.length - 1].input,
  );
}

function isUnknownColumn(error: unknown): boolean {
  return (error as PercikError).code === 'UNKNOWN_COLUMN';
}

/** The fewest of the last steps that must give back their columns for `build` to find all of its own. */
function stepsToUndo(plan: Plan, build: (input: Plan) => Plan): Passing[] | undefined {
  const steps: Passing[] = [];
  for (let step = plan; passesColumns(step); step = step.input) steps.push(step);
  const dropped: Field[][] = [];
  // It is tried on the fields alone, since to rebuild the steps for each try would take quadratic time.
  const suffices = (count: number): boolean => {
    for (const step of steps.slice(dropped.length, count))
      dropped.push(droppedBy(step, step.input));
    try {
      build({ ...plan, output: [...plan.output, ...dropped.slice(0, count).flat()] });
      return true;
    } catch (error) {
      return !isUnknownColumn(error);
    }
  };
  let tooFew = 0;
  let enough = Math.min(1, steps.length);
  while (!suffices(enough)) {
    if (enough === steps.length) return undefined;
    tooFew = enough;
    enough = Math.min(2 * enough, steps.length);
  }
  while (enough - tooFew > 1) {
    const middle = (tooFew + enough) >> 1;
    if (suffices(middle)) enough = middle;
    else tooFew = middle;
  }
  return steps.slice(0, enough);
}

/**
 * As in Spark, a filter or sort may name a column that an earlier `select` left out. No more steps
 * are rebuilt than that needs, since a rebuilt one is not cached and has no lineage.
 */
export function reachingBack(plan: Plan, build: (input: Plan) => Plan): Plan {
  try {
    return build(plan);
  } catch (error) {
    const steps = isUnknownColumn(error) ? stepsToUndo(plan, build) : undefined;
    if (!steps) throw error;
    return build(withHiddenColumns(steps));
  }
}
