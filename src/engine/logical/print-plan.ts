import type { Expr } from '../expressions/expr.ts';
import { printExpr } from '../expressions/print.ts';
import { inputsOf } from './plan.ts';
import type { Plan } from './plan.ts';
import { printTree } from './print-tree.ts';

function headline(plan: Plan): string {
  const fields = inputsOf(plan).flatMap(({ output }) => output);
  const print = (expr: Expr): string => printExpr(expr, fields);
  const list = (items: readonly string[]): string => `[${items.join(', ')}]`;
  const names = plan.output.map(({ name }) => name);
  const named = (expr: Expr, i: number): string =>
    print(expr) === names[i] ? names[i] : `${print(expr)} AS ${names[i]}`;
  switch (plan.kind) {
    case 'scan':
      return `Scan ${plan.source.format} ${plan.source.label} ${list(names)}`;
    case 'values':
      return `Values ${list(names)}`;
    case 'rdd':
      return `Scan RDD ${list(names)}`;
    case 'range':
      return `Range ${plan.count} from ${plan.start} by ${plan.step}`;
    case 'project':
      return `Project ${list(plan.exprs.map(named))}`;
    case 'aggregate':
      return `Aggregate ${list(plan.aggregates.map(print))} by ${list(plan.keys.map(print))}`;
    case 'expand':
      return `Expand ${list(names)} into ${plan.rows.length} rows`;
    case 'cache':
      return `Cache ${list(names)}`;
    case 'filter':
      return `Filter ${print(plan.condition)}`;
    case 'distinct':
      return `Distinct ${list(plan.keys.map(print))}`;
    case 'sort': {
      const orders = plan.keys.map(
        (key, i) => `${print(key)} ${plan.directions[i].descending ? 'DESC' : 'ASC'}`,
      );
      return `${plan.global ? 'Sort' : 'SortWithinPartitions'} ${list(orders)}`;
    }
    case 'sample':
      return `Sample ${plan.low} to ${plan.high}, seed ${plan.seed}`;
    case 'repartition':
      return `${plan.shuffles ? 'Repartition' : 'Coalesce'} ${plan.count ?? 'as needed'}${plan.keys.length ? ` by ${list(plan.keys.map(print))}` : ''}`;
    case 'join':
      return `Join ${plan.how}${plan.condition ? ` on ${print(plan.condition)}` : ''}`;
    case 'union':
      return `Union ${list(names)}`;
    case 'window':
      return `Window ${list(plan.calls.map(print))}`;
    case 'generate':
      return `Generate ${print(plan.generator)}`;
    case 'limit':
      return `Limit ${plan.count}${plan.offset ? `, offset ${plan.offset}` : ''}`;
  }
}

export function printPlan(plan: Plan): string {
  return printTree(plan, headline, inputsOf);
}
