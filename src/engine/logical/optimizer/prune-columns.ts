import { fieldIds } from '../../expressions/expr.ts';
import { exprsOf, idsOf, isSelective, mapInputs } from '../plan.ts';
import type { Plan } from '../plan.ts';

/** One node, with only the outputs that are wanted, where it can do without the others. */
function narrow(plan: Plan, wanted: ReadonlySet<number>): Plan {
  const keep = <T>(items: readonly T[]): T[] =>
    items.filter((_, i) => wanted.has(plan.output[i].id));
  const output = keep(plan.output);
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

/** Stops columns that nothing reads from being parsed, computed, copied or shuffled. */
export function pruneColumns(
  plan: Plan,
  wanted: ReadonlySet<number> = new Set(idsOf(plan.output)),
): Plan {
  // A cache holds every column, for the queries to come.
  if (plan.kind === 'cache') return mapInputs(plan, (input) => pruneColumns(input));
  const node = narrow(plan, wanted);
  if (node.kind === 'union')
    return mapInputs(node, (input, i) => pruneColumns(input, new Set(node.columns[i])));
  const read = new Set([
    ...fieldIds(exprsOf(node)),
    ...(isSelective(node) ? idsOf(node.output) : []),
  ]);
  return mapInputs(node, (input) => pruneColumns(input, read));
}
