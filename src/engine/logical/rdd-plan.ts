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

/** Unknown where it depends on the size of files. */
function knownPartitions(plan: RddPlan): number | undefined {
  if (plan.kind === 'parallelize') return plan.slices.length;
  if (!('input' in plan)) return undefined;
  if ('count' in plan && plan.count) return plan.count;
  const counts = inputsOf(plan).map(knownPartitions);
  return counts.includes(undefined) ? undefined : Math.max(...(counts as number[]));
}

function inputsOf(plan: RddPlan): RddPlan[] {
  return 'other' in plan ? [plan.input, plan.other] : 'input' in plan ? [plan.input] : [];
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

/** The lines of one stage, and beneath them, indented, those of the stages before its shuffle. */
function stageLines(top: RddPlan): string[] {
  const lines: string[] = [];
  for (let plan: RddPlan | undefined = top; plan;) {
    lines.push(
      `${lines.length === 0 ? `(${knownPartitions(top) ?? '?'})` : ' | '} ${headline(plan)}`,
    );
    const step: RddPlan = plan.kind === 'cache' ? plan.input : plan;
    if (SHUFFLES.includes(step.kind)) {
      const earlier = inputsOf(step).flatMap((input) =>
        stageLines(input).map((line, i) => (i === 0 ? ' +-' : '   ') + line),
      );
      return [...lines, ...earlier];
    }
    [plan] = inputsOf(step);
  }
  return lines;
}

export function printLineage(plan: RddPlan): string {
  return stageLines(plan).join('\n');
}
