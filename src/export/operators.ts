// The steps that read one table, and need nothing else.
import { sameExpr } from '../engine/expressions/expr.ts';
import type { Call } from '../engine/expressions/expr.ts';
import type { Expand, Filter, Generate, RowPicker } from '../engine/logical/plan.ts';
import { distinctNames, freeName } from './column-names.ts';
import { inOrder, isCall, reference } from './expressions.ts';
import { F, float, keywords, list, method, text, value } from './python/code.ts';
import type { Relation } from './relation.ts';

const MOST_ROWS = 2 ** 31 - 1;

function filtered(input: Relation, { condition }: Filter): Relation {
  const isDropna = isCall(condition, 'has values') && condition.args.length > 0;
  if (!isDropna) return input.via('filter', input.write.column(condition));
  const { args, data: least } = condition as Call;
  const subset = args.map((arg) => input.write.named(arg));
  const options = keywords({
    thresh: least === args.length ? undefined : value(least),
    subset:
      new Set(subset).size === input.names.length && args.length === input.names.length
        ? undefined
        : list(subset),
  });
  return input.via('dropna', ...options);
}

function withRowsPicked(input: Relation, plan: RowPicker): Relation {
  switch (plan.kind) {
    case 'filter':
      return filtered(input, plan);
    case 'broadcast':
      return input.with(F('broadcast', input.code));
    case 'distinct': {
      const names = new Set(
        plan.keys.flatMap((key) => (key.kind === 'field' ? input.nameOf(key.id) : [])),
      );
      return names.size === input.names.length
        ? input.via('distinct')
        : input.via('dropDuplicates', list([...names].map(text)));
    }
    case 'sort': {
      // Spark would take a constant for a column's position.
      const orders = plan.keys.flatMap((key, i) =>
        key.kind === 'literal' ? [] : inOrder(input.write.named(key), plan.directions[i]),
      );
      if (orders.length === 0) return input;
      return input.via(plan.global ? 'orderBy' : 'sortWithinPartitions', ...orders);
    }
    case 'sample': {
      const { high, seed, withReplacement } = plan;
      const options = {
        withReplacement: withReplacement ? 'True' : undefined,
        fraction: float(high),
        seed: value(seed),
      };
      return input.via('sample', ...keywords(options));
    }
    case 'limit': {
      const rest = plan.offset > 0 ? input.via('offset', value(plan.offset)) : input;
      return plan.count > MOST_ROWS ? rest : rest.via('limit', value(plan.count));
    }
    case 'repartition': {
      const count = plan.count === undefined ? [] : [value(plan.count)];
      const keys = plan.keys.map((key) => input.write.named(key));
      const orders = plan.directions?.map((direction, i) => inOrder(keys[i], direction));
      if (orders) return input.via('repartitionByRange', ...count, ...orders);
      return input.via(plan.shuffles ? 'repartition' : 'coalesce', ...count, ...keys);
    }
  }
}

export function picked(input: Relation, plan: RowPicker): Relation {
  const rows = withRowsPicked(input, plan);
  return plan.output.length < plan.input.output.length ? rows.arranged(plan.output) : rows;
}

export function generated(input: Relation, { generator, results }: Generate): Relation {
  const taken = new Set(input.names.map((name) => name.toLowerCase()));
  const names = results.map(({ name }) => freeName(input.spell(name), taken));
  const items = method(input.write.column(generator), 'alias', ...names.map(text));
  return input.with(
    method(input.code, 'select', text('*'), items),
    [...input.fields, ...results],
    [...input.names, ...names],
  );
}

/** The columns that are the same in all rows are selected, and the others go through `stack`. */
export function stacked(input: Relation, { rows, output }: Expand): Relation {
  const names = distinctNames(output, input.spell);
  const isShared = (i: number): boolean => rows.every((row) => sameExpr(row[i], rows[0][i]));
  const firstVarying = output.findIndex((_, i) => !isShared(i));
  const start = firstVarying < 0 ? output.length - 1 : firstVarying;
  const shared = rows[0]
    .slice(0, start)
    .map((expr, i) =>
      expr.kind === 'field' && input.nameOf(expr.id) === names[i]
        ? reference(names[i])
        : method(input.write.column(expr), 'alias', text(names[i])),
    );
  const cells = rows.flatMap((row) => row.slice(start).map((cell) => input.write.column(cell)));
  const stack = F('stack', F('lit', value(rows.length)), ...cells);
  const columns = [...shared, method(stack, 'alias', ...names.slice(start).map(text))];
  return input.with(method(input.code, 'select', ...columns), output, names);
}
