import { fieldIds } from '../../expressions/expr.ts';
import { exprsOf, idsOf, inputsOf, isSelective, mapInputs } from '../plan.ts';
import type { Plan } from '../plan.ts';
import { AT_CACHES, postOrder } from '../walk.ts';
import { projected } from './build.ts';

/** One node, with only the outputs that are wanted, where it can do without the others. */
function narrow(plan: Plan, wanted: ReadonlySet<number>): Plan {
  const keep = <T>(items: readonly T[]): T[] =>
    items.filter((_, i) => wanted.has(plan.output[i].id));
  const output = keep(plan.output);
  if (output.length === plan.output.length && plan.kind !== 'window') return plan;
  switch (plan.kind) {
    case 'scan':
      return { ...plan, output, columns: keep(plan.columns) };
    case 'values': {
      const partitions = plan.partitions.map(({ length, columns }) => ({
        length,
        columns: keep(columns),
      }));
      return { ...plan, output, partitions };
    }
    case 'project':
      return { ...plan, output, exprs: keep(plan.exprs) };
    case 'expand':
      return { ...plan, output, rows: plan.rows.map(keep) };
    case 'aggregate': {
      const { length } = plan.keys;
      const aggregates = plan.aggregates.filter((_, i) => wanted.has(plan.output[length + i].id));
      return {
        ...plan,
        aggregates,
        output: plan.output.filter(({ id }, i) => i < length || wanted.has(id)),
      };
    }
    case 'union':
      return { ...plan, output, columns: plan.columns.map(keep) };
    case 'window': {
      // With no call left there would be no order to put the rows in.
      const isKept = (_: unknown, i: number): boolean => i === 0 || wanted.has(plan.results[i].id);
      return {
        ...plan,
        output,
        calls: plan.calls.filter(isKept),
        results: plan.results.filter(isKept),
      };
    }
    default:
      return isSelective(plan) ? { ...plan, output } : plan;
  }
}

/** The ids that a node reads of one of its inputs. Some may be another input's. */
function readBy(plan: Plan, inputIndex: number): readonly number[] {
  if (plan.kind === 'union') return plan.columns[inputIndex];
  const read = fieldIds(exprsOf(plan));
  return isSelective(plan) ? read.concat(idsOf(plan.output)) : read;
}

/** Each node, narrowed to what its readers together want, over its inputs as they were. */
function narrowAll(nodes: readonly Plan[], root: Plan): Map<Plan, Plan> {
  const narrowed = new Map<Plan, Plan>();
  const wanted = new Map([[root, new Set(idsOf(root.output))]]);
  for (const plan of nodes.toReversed()) {
    const node = narrow(plan, wanted.get(plan) as Set<number>);
    narrowed.set(plan, node);
    wanted.delete(plan);
    if (AT_CACHES(plan)) continue;
    for (const [index, input] of inputsOf(node).entries()) {
      const ids = wanted.get(input) ?? new Set();
      for (const id of readBy(node, index)) ids.add(id);
      wanted.set(input, ids);
    }
  }
  return narrowed;
}

/** A cache keeps every column, and a shared node those of its other readers. A join should hold neither. */
function withoutUnread(join: Plan, input: Plan, index: number): Plan {
  const read = new Set(readBy(join, index));
  const output = input.output.filter(({ id }) => read.has(id));
  return output.length < input.output.length ? projected(input, output) : input;
}

/** Stops columns that nothing reads from being parsed, computed, copied or shuffled. */
export function pruneColumns(root: Plan): Plan {
  const nodes = postOrder(root);
  const pruned = narrowAll(nodes, root);
  for (const plan of nodes) {
    if (AT_CACHES(plan)) continue;
    const node = pruned.get(plan) as Plan;
    const rebuilt = mapInputs(node, (input, index) => {
      const narrowed = pruned.get(input) as Plan;
      return node.kind === 'join' ? withoutUnread(node, narrowed, index) : narrowed;
    });
    pruned.set(plan, rebuilt);
  }
  return pruned.get(root) as Plan;
}
