import type { Expr } from '../expressions/expr.ts';
import { printExpr } from '../expressions/print.ts';
import { inputsOf } from './plan.ts';
import type { Plan } from './plan.ts';
import { printTree } from './print-tree.ts';

const LISTED = 100;

function list<Item>(items: readonly Item[], print: (item: Item, index: number) => string): string {
  const more = items.length > LISTED ? [`... ${items.length - LISTED} more`] : [];
  return `[${[...items.slice(0, LISTED).map(print), ...more].join(', ')}]`;
}

function headline(plan: Plan): string {
  const { output } = plan;
  const fields =
    'input' in plan ? plan.input.output : inputsOf(plan).flatMap((input) => input.output);
  const print = (expr: Expr): string => printExpr(expr, fields);
  const names = (): string => list(output, ({ name }) => name);
  const named = (expr: Expr, i: number): string => {
    const text = print(expr);
    return text === output[i].name ? text : `${text} AS ${output[i].name}`;
  };
  switch (plan.kind) {
    case 'scan':
      return `Scan ${plan.source.format} ${plan.source.label} ${names()}`;
    case 'values':
      return `${plan.levelOf === undefined ? 'Values' : 'UnionLoopRef'} ${names()}`;
    case 'rdd':
      return `Scan RDD ${names()}`;
    case 'range':
      return `Range ${plan.count} from ${plan.start} by ${plan.step}`;
    case 'project':
      return `Project ${list(plan.exprs, named)}`;
    case 'aggregate':
      return `Aggregate ${list(plan.aggregates, print)} by ${list(plan.keys, print)}`;
    case 'expand':
      return `Expand ${names()} into ${plan.rows.length} rows`;
    case 'cache':
      return `Cache ${names()}`;
    case 'recursion':
      return `UnionLoop ${plan.name} ${names()}`;
    case 'broadcast':
      return 'Hint broadcast';
    case 'filter':
      return `Filter ${print(plan.condition)}`;
    case 'distinct':
      return `Distinct ${list(plan.keys, print)}`;
    case 'sort': {
      const orders = list(
        plan.keys,
        (key, i) => `${print(key)} ${plan.directions[i].descending ? 'DESC' : 'ASC'}`,
      );
      return `${plan.global ? 'Sort' : 'SortWithinPartitions'} ${orders}`;
    }
    case 'sample':
      return `Sample ${plan.low} to ${plan.high}, seed ${plan.seed}`;
    case 'repartition':
      return `${plan.shuffles ? 'Repartition' : 'Coalesce'} ${plan.count ?? 'as needed'}${plan.keys.length ? ` by ${plan.directions ? 'ranges of ' : ''}${list(plan.keys, print)}` : ''}`;
    case 'join':
      return `Join ${plan.how}${plan.condition ? ` on ${print(plan.condition)}` : ''}`;
    case 'union':
      return `Union ${names()}`;
    case 'window':
      return `Window ${list(plan.calls, print)}`;
    case 'generate':
      return `Generate ${print(plan.generator)}`;
    case 'limit':
      return `Limit ${plan.count}${plan.offset ? `, offset ${plan.offset}` : ''}`;
  }
}

export function printPlan(plan: Plan): string {
  return printTree(plan, headline, inputsOf);
}
