import { inputsFirst } from '../../common/graph.ts';
import type { UserCode } from '../functions/user-code.ts';
import type { Plan } from './plan.ts';

/** A user's function with the outer variables that it was given. */
export interface Closure extends UserCode {
  readonly outer: Readonly<Record<string, unknown>>;
}

export type Transform = 'map' | 'flatMap' | 'filter' | 'mapValues' | 'mapPartitions';

/** How an RDD is made, as plain data. A `count` of partitions that is left out is the input's. */
export type RddPlan =
  | { readonly kind: 'parallelize'; readonly slices: readonly (readonly unknown[])[] }
  | { readonly kind: 'textFile'; readonly path: string; readonly least: number }
  | { readonly kind: 'rows'; readonly plan: Plan }
  | { readonly kind: Transform; readonly input: RddPlan; readonly code: Closure }
  | {
      readonly kind: 'reduceByKey';
      readonly input: RddPlan;
      readonly code: Closure;
      readonly count?: number;
    }
  | { readonly kind: 'groupByKey'; readonly input: RddPlan; readonly count?: number }
  | {
      readonly kind: 'sortBy';
      readonly input: RddPlan;
      readonly code: Closure;
      readonly ascending: boolean;
      readonly count?: number;
    }
  | {
      readonly kind: 'join';
      readonly input: RddPlan;
      readonly other: RddPlan;
      readonly count?: number;
    }
  | { readonly kind: 'cache'; readonly input: RddPlan; readonly name: string };

/** One partition of an RDD. */
export interface Items<T = unknown> {
  readonly items: readonly T[];
}

const SHUFFLES = ['reduceByKey', 'groupByKey', 'sortBy', 'join'];
const SHOWN_CODE = 60;
const DEEPEST_INDENT = 40;

export function rddInputsOf(plan: RddPlan): RddPlan[] {
  return 'other' in plan ? [plan.input, plan.other] : 'input' in plan ? [plan.input] : [];
}

/** The number of partitions of each node: NaN where it depends on the size of files. */
function partitionCounts(root: RddPlan): Map<RddPlan, number> {
  const counts = new Map<RddPlan, number>();
  const countOf = (plan: RddPlan): number => {
    if (plan.kind === 'parallelize') return plan.slices.length;
    if (!('input' in plan)) return NaN;
    if ('count' in plan && plan.count) return plan.count;
    return Math.max(...rddInputsOf(plan).map((input) => counts.get(input) as number));
  };
  for (const plan of inputsFirst(root, rddInputsOf)) counts.set(plan, countOf(plan));
  return counts;
}

export function headline(plan: RddPlan): string {
  if (plan.kind === 'cache') return `${headline(plan.input)} [cached]`;
  if (plan.kind === 'textFile') return `textFile ${plan.path}`;
  if (plan.kind === 'rows')
    return `DataFrame [${plan.plan.output.map(({ name }) => name).join(', ')}]`;
  if (!('code' in plan)) return plan.kind;
  const code = plan.code.source.replace(/\s+/g, ' ');
  return `${plan.kind} ${code.length > SHOWN_CODE ? `${code.slice(0, SHOWN_CODE)}…` : code}`;
}

/** The lines of each stage, and beneath them, indented, those of the stages before its shuffle. */
export function printLineage(root: RddPlan): string {
  const counts = partitionCounts(root);
  const printed = new Set<RddPlan>();
  const lines: string[] = [];
  const pending = [{ plan: root, depth: 0, opensStage: true }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { plan, depth, opensStage } = next;
    const step = plan.kind === 'cache' ? plan.input : plan;
    const inputs = rddInputsOf(step);
    const isRepeat = printed.has(plan) && inputs.length > 0;
    const indent = '   '.repeat(Math.min(depth, DEEPEST_INDENT));
    const lead = opensStage
      ? `${indent.replace(/ {3}$/, ' +-')}(${counts.get(plan) || '?'})`
      : `${indent} | `;
    lines.push(`${lead} ${headline(plan)}${isRepeat ? ' [as above]' : ''}`);
    printed.add(plan);
    if (isRepeat) continue;
    const shuffles = SHUFFLES.includes(step.kind);
    for (const input of inputs.reverse())
      pending.push({ plan: input, depth: depth + Number(shuffles), opensStage: shuffles });
  }
  return lines.join('\n');
}
