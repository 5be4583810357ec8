// Once one side of a join is known, the other needs only the rows with its keys. That knowledge goes
// down the other side as far as it can, so that fewer rows are joined, grouped and shuffled on the way.
import { isPositional } from '../../expressions/definitions.ts';
import { substitute } from '../../expressions/expr.ts';
import type { Expr, Field } from '../../expressions/expr.ts';
import { exprsOf } from '../../logical/plan.ts';
import type { Join, Plan } from '../../logical/plan.ts';
import type { Build, PhysicalPlan } from '../plan.ts';

/** A hint: the rows whose `keys` are not in `build` will be dropped by a join further up. */
export interface WantedKeys {
  readonly keys: readonly Expr[];
  readonly build: Build;
  /** The share of the rows that it is thought to let through. */
  readonly selectivity: number;
  /** Whether rows are held or grouped on the way to that join. If not, the join drops them as cheaply. */
  readonly savesWork: boolean;
}

/** The field that a key reads, if it is only that field or a cast of it, and so is cheap to test twice. */
export function fieldBehind(key: Expr): number | undefined {
  if (key.kind === 'field') return key.id;
  const isWidening = key.kind === 'call' && key.name === 'cast' && key.args[0].type === 'integer';
  return isWidening && key.type === 'long' ? fieldBehind(key.args[0]) : undefined;
}

export function readsFrom({ keys }: WantedKeys, fields: readonly Field[]): boolean {
  return keys.every((key) => fields.some(({ id }) => id === fieldBehind(key)));
}

export function savingWork(wanted: readonly WantedKeys[]): WantedKeys[] {
  return wanted.map((hint) => ({ ...hint, savesWork: true }));
}

/** The hint as it reads over what `exprs`, which make `fields`, read. */
export function through(
  hint: WantedKeys,
  fields: readonly Field[],
  exprs: readonly Expr[],
): WantedKeys | undefined {
  if (!readsFrom(hint, fields)) return undefined;
  const keys = hint.keys.map((key) => substitute(key, fields, exprs));
  return keys.every((key) => fieldBehind(key) !== undefined) ? { ...hint, keys } : undefined;
}

/** The hint for a node's one input, if dropping rows there drops only rows that are not wanted. */
export function below(plan: Exclude<Plan, Join>, hint: WantedKeys): WantedKeys | undefined {
  if (exprsOf(plan).some(isPositional)) return undefined;
  switch (plan.kind) {
    case 'filter':
      return hint;
    case 'project':
      return through(hint, plan.output, plan.exprs);
    case 'generate':
      return readsFrom(hint, plan.input.output) ? { ...hint, savesWork: true } : undefined;
    case 'aggregate':
      return through(
        { ...hint, savesWork: true },
        plan.output.slice(0, plan.keys.length),
        plan.keys,
      );
    case 'distinct':
    case 'window': {
      const keys = plan.kind === 'window' ? plan.calls[0].keys : plan.keys;
      const isKey = (key: Expr): boolean =>
        keys.some((own) => own.kind === 'field' && own.id === fieldBehind(key));
      return hint.keys.every(isKey) ? { ...hint, savesWork: true } : undefined;
    }
    default:
      return undefined;
  }
}

/** Applies the hints that pay, the most selective first. */
export function withKeyFilters(plan: PhysicalPlan, wanted: readonly WantedKeys[]): PhysicalPlan {
  return wanted
    .filter(({ savesWork }) => savesWork)
    .sort((a, b) => a.selectivity - b.selectivity)
    .reduce<PhysicalPlan>(
      (input, { keys, build }) => ({
        kind: 'keyFilter',
        input,
        keys,
        build,
        output: input.output,
        partitioning: input.partitioning,
      }),
      plan,
    );
}
