import { inputsFirst } from '../../common/graph.ts';
import { rddInputsOf } from './rdd-plan.ts';
import type { RddPlan } from './rdd-plan.ts';

const DEEPEST_INDENT = 40;

/** `counts` are those of its inputs. */
function partitionCount(plan: RddPlan, counts: readonly number[]): number {
  switch (plan.kind) {
    case 'parallelize':
      return plan.slices.length;
    case 'map':
      return plan.isCrossed ? counts[0] * counts[1] : counts[0];
    case 'shuffle':
      return plan.count ?? Math.max(1, ...counts);
    case 'union':
      return counts.reduce((sum, count) => sum + count, 0);
    case 'coalesce':
      return Math.min(plan.count, counts[0]);
    case 'cache':
      return counts[0];
    default:
      return NaN;
  }
}

/** The number of partitions of each node: NaN where it depends on the size of files. */
function partitionCounts(root: RddPlan): Map<RddPlan, number> {
  const counts = new Map<RddPlan, number>();
  for (const plan of inputsFirst(root, rddInputsOf)) {
    const ofInputs = rddInputsOf(plan).map((input) => counts.get(input) as number);
    counts.set(plan, partitionCount(plan, ofInputs));
  }
  return counts;
}

export function headline(plan: RddPlan): string {
  return plan.kind === 'cache' ? `${headline(plan.inputs[0])} [cached]` : (plan.label ?? plan.kind);
}

interface Line {
  readonly plan: RddPlan;
  readonly depth: number;
  readonly opensStage: boolean;
}

function isShown(plan: RddPlan): boolean {
  return plan.kind === 'cache' || plan.label !== undefined;
}

/** The steps that the user wrote, and that this one reads. */
function linesBelow({ plan, depth }: Line, isShuffled = false): Line[] {
  const step = plan.kind === 'cache' ? plan.inputs[0] : plan;
  const opensStage = isShuffled || step.kind === 'shuffle';
  return rddInputsOf(step).flatMap((input) =>
    isShown(input)
      ? { plan: input, depth: depth + Number(opensStage), opensStage }
      : linesBelow({ plan: input, depth, opensStage }, opensStage),
  );
}

/** The lines of each stage, and beneath them, indented, those of the stages before its shuffle. */
export function printLineage(root: RddPlan): string {
  const counts = partitionCounts(root);
  const printed = new Set<RddPlan>();
  const lines: string[] = [];
  const pending: Line[] = [{ plan: root, depth: 0, opensStage: true }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { plan, depth, opensStage } = next;
    const below = linesBelow(next);
    const isRepeat = printed.has(plan) && below.length > 0;
    const indent = '   '.repeat(Math.min(depth, DEEPEST_INDENT));
    const count = counts.get(plan) as number;
    const lead = opensStage
      ? `${indent.replace(/ {3}$/, ' +-')}(${Number.isNaN(count) ? '?' : count})`
      : `${indent} | `;
    lines.push(`${lead} ${headline(plan)}${isRepeat ? ' [as above]' : ''}`);
    printed.add(plan);
    if (!isRepeat) for (const line of below.reverse()) pending.push(line);
  }
  return lines.join('\n');
}
