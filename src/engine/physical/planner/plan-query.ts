import { placedNodes } from '../../logical/placement.ts';
import type { Observed } from '../../logical/placement.ts';
import { inputsOf } from '../../logical/plan.ts';
import type { Plan } from '../../logical/plan.ts';
import { Estimates } from '../../logical/statistics/estimates.ts';
import { AT_CACHES, postOrder, sharedNodes } from '../../logical/walk.ts';
import type { Settings } from '../../runtime/settings.ts';
import type { Kept, PhysicalPlan } from '../plan.ts';
import { withKeyFilters } from './key-filters.ts';
import type { WantedKeys } from './key-filters.ts';
import { planNode } from './plan-node.ts';
import { kept } from './planning.ts';
import type { Planning, PlanningContext, Size, SizeRequest } from './planning.ts';
import { groupKeysByJoin } from './spread-join.ts';

/** What an estimate takes a cell to need. */
const CELL_BYTES = 8;

function contextOf(root: Plan, observed: Observed, settings: Settings): PlanningContext {
  const estimates = new Estimates();
  const placed = placedNodes(root, observed);
  let groupKeys: ReturnType<typeof groupKeysByJoin> | undefined;
  let largest: Map<Plan, number> | undefined;
  return {
    settings,
    estimates,
    isFree: (plan) => !placed.has(plan),
    largestRows: (plan) => (largest ??= largestRowsBelow(root, estimates)).get(plan) ?? 0,
    groupKeysOf: (join) => (groupKeys ??= groupKeysByJoin(root)).get(join) ?? [],
  };
}

function largestRowsBelow(root: Plan, estimates: Estimates): Map<Plan, number> {
  const largest = new Map<Plan, number>();
  for (const plan of postOrder(root)) {
    const below = AT_CACHES(plan) ? [] : inputsOf(plan).map((input) => largest.get(input) ?? 0);
    const rows = below.reduce((most, each) => Math.max(most, each), estimates.rows(plan));
    largest.set(plan, rows);
  }
  return largest;
}

/** Whether making the rows again costs no more than keeping them. */
function isAtHand(plan: Plan): boolean {
  const isRenaming = plan.kind === 'project' && plan.exprs.every(({ kind }) => kind === 'field');
  return ['values', 'range', 'cache', 'scan'].includes((isRenaming ? plan.input : plan).kind);
}

/** Plans each node in turn, and passes on the questions about sizes. A shared node is planned once. */
function* planQuery(
  root: Plan,
  context: PlanningContext,
): Generator<SizeRequest, PhysicalPlan, Size> {
  const shared = sharedNodes(root);
  const reused = new Map<Plan, Kept>();

  function* planInput(plan: Plan, wanted: readonly WantedKeys[]): Planning<PhysicalPlan> {
    if (!shared.has(plan) || isAtHand(plan)) return yield* planNode(plan, wanted, context);
    const rows = reused.get(plan) ?? kept(yield* planNode(plan, [], context), true);
    reused.set(plan, rows);
    return withKeyFilters(rows, wanted);
  }

  const unfinished = [planInput(root, [])];
  let answer: unknown;
  while (unfinished.length > 0) {
    const next = unfinished[unfinished.length - 1].next(answer);
    if (next.done) {
      unfinished.pop();
      answer = next.value;
    } else if (next.value.kind === 'input') {
      unfinished.push(planInput(next.value.plan, next.value.wanted));
    } else {
      answer = yield next.value;
    }
  }
  return answer as PhysicalPlan;
}

/** The plan as far as estimates can tell. It runs nothing. */
export function planByEstimates(root: Plan, observed: Observed, settings: Settings): PhysicalPlan {
  const planning = planQuery(root, contextOf(root, observed, settings));
  let next = planning.next();
  while (!next.done) {
    const { plan, estimatedRows: rows } = next.value;
    next = planning.next({ rows, bytes: rows * plan.output.length * CELL_BYTES });
  }
  return next.value;
}

/** The plan that real sizes lead to. `measure` runs the parts that it is asked about. */
export async function planByCounts(
  root: Plan,
  observed: Observed,
  settings: Settings,
  measure: (plan: Kept) => Promise<Size>,
): Promise<PhysicalPlan> {
  const planning = planQuery(root, contextOf(root, observed, settings));
  let next = planning.next();
  while (!next.done) next = planning.next(await measure(next.value.plan));
  return next.value;
}
