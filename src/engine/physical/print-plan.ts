// Prints a physical plan in the words that Spark's own plans use.
import type { Direction } from '../compute/sort-rows.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import { printExpr } from '../expressions/print.ts';
import type { JoinKind } from '../logical/plan.ts';
import { printTree } from '../logical/print-tree.ts';
import { physicalInputs } from './plan.ts';
import type { Distribution, HashJoin, Operation, PhysicalPlan, Source } from './plan.ts';

const JOIN_NAMES: Readonly<Record<JoinKind, string>> = {
  inner: 'Inner',
  left: 'LeftOuter',
  right: 'RightOuter',
  full: 'FullOuter',
  semi: 'LeftSemi',
  anti: 'LeftAnti',
  mark: 'ExistenceJoin',
};

function list(items: readonly string[]): string {
  return `[${items.join(', ')}]`;
}

function namesOf(ids: readonly number[], fields: readonly Field[]): string[] {
  const names = new Map(fields.map(({ id, name }) => [id, name]));
  return ids.map((id) => names.get(id) ?? '?');
}

function ordered(keys: readonly string[], directions: readonly Direction[]): string[] {
  return keys.map((key, i) => {
    const { descending, nullsFirst } = directions[i];
    return `${key} ${descending ? 'DESC' : 'ASC'} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;
  });
}

function printSource({ plan, output }: Source): string {
  const columns = list(output.map(({ name }) => name));
  switch (plan.kind) {
    case 'scan':
      return `FileScan ${plan.source.format} ${plan.source.label} ${columns}`;
    case 'values':
      return `LocalTableScan ${columns}`;
    case 'range':
      return `Range (${plan.start}, ${plan.start + plan.count * plan.step}, step=${plan.step}, splits=${plan.partitions})`;
    case 'rdd':
      return `Scan ExistingRDD ${columns}`;
    case 'recursion':
      return `UnionLoop ${plan.name} ${columns}`;
    case 'cache':
      return `InMemoryTableScan ${columns}`;
  }
}

function printOperation({ operator, input, output }: Operation): string {
  const print = (expr: Expr): string => printExpr(expr, input.output);
  const names = output.map(({ name }) => name);
  switch (operator.kind) {
    case 'filter':
      return `Filter ${print(operator.condition)}`;
    case 'project': {
      const texts = operator.exprs.map(print);
      return `Project ${list(texts.map((text, i) => (text === names[i] ? text : `${text} AS ${names[i]}`)))}`;
    }
    case 'expand':
      return `Expand ${list(names)} into ${operator.rows.length} rows`;
    case 'sample':
      return `Sample ${operator.low}, ${operator.high}, ${operator.withReplacement ?? false}, ${operator.seed}`;
    case 'explode':
      return `Generate ${print(operator.generator)}`;
    case 'aggregate': {
      const { mode, keys, aggregates } = operator;
      // Above an exchange the arguments are gone, so the results' own names stand for them.
      const functions = mode === 'final' ? names.slice(keys.length) : aggregates.map(print);
      const prefix = mode === 'partial' ? 'partial_' : '';
      const shownKeys = mode === 'final' ? names.slice(0, keys.length) : keys.map(print);
      return `HashAggregate(keys=${list(shownKeys)}, functions=${list(functions.map((text) => prefix + text))})`;
    }
    case 'distinct':
      return `HashAggregate(keys=${list(operator.keys.map(print))}, functions=[])`;
    case 'sort': {
      const order = list(ordered(operator.keys.map(print), operator.directions));
      return operator.limit === undefined
        ? `Sort ${order}`
        : `TakeOrderedAndProject(limit=${operator.limit}, orderBy=${order})`;
    }
    case 'slice':
      return `LocalLimit ${operator.end}`;
    case 'window':
      return `Window ${list(operator.calls.map(print))}`;
  }
}

function printDistribution(distribution: Distribution, fields: readonly Field[]): string {
  switch (distribution.kind) {
    case 'single':
      return 'SinglePartition';
    case 'roundRobin':
      return `RoundRobinPartitioning(${distribution.count})`;
    case 'hash':
      return `hashpartitioning(${[...namesOf(distribution.keys, fields), distribution.count].join(', ')})`;
    case 'range': {
      const keys = ordered(namesOf(distribution.keys, fields), distribution.directions);
      return `rangepartitioning(${[...keys, distribution.count].join(', ')})`;
    }
  }
}

function printJoin({ how, strategy, probe, probeKeys, build, rest }: HashJoin): string {
  const keys = [
    list(probeKeys.map((key) => printExpr(key, probe.output))),
    list(namesOf(build.keys, build.output)),
  ];
  const side = strategy.buildSide === 1 ? 'BuildRight' : 'BuildLeft';
  const condition = rest ? [printExpr(rest, [...probe.output, ...build.output])] : [];
  const isBroadcast = strategy.exchange === 'broadcast';
  if (probeKeys.length === 0) {
    const name = isBroadcast ? 'BroadcastNestedLoopJoin' : 'NestedLoopJoin';
    return `${name} ${[side, JOIN_NAMES[how], ...condition].join(', ')}`;
  }
  if (strategy.buildSide === 0) keys.reverse();
  const name = isBroadcast ? 'BroadcastHashJoin' : 'ShuffledHashJoin';
  return `${name} ${[...keys, JOIN_NAMES[how], side, ...condition].join(', ')}`;
}

function headline(plan: PhysicalPlan): string {
  switch (plan.kind) {
    case 'source':
      return printSource(plan);
    case 'operation':
      return printOperation(plan);
    case 'exchange':
      return `Exchange ${printDistribution(plan.distribution, plan.output)}`;
    case 'coalesce':
      return `Coalesce ${plan.count}`;
    case 'limit':
      return `GlobalLimit ${plan.count === Infinity ? 'ALL' : plan.count}, ${plan.offset}`;
    case 'union':
      return 'Union';
    case 'kept':
      return headline(plan.input);
    case 'build':
      return plan.keys.length === 0
        ? 'BroadcastExchange IdentityBroadcastMode'
        : `BroadcastExchange HashedRelationBroadcastMode(${namesOf(plan.keys, plan.output).join(', ')})`;
    case 'join':
      return printJoin(plan);
    case 'keyFilter': {
      const keys = plan.keys.map((key) => printExpr(key, plan.input.output));
      const sought = namesOf(plan.build.keys, plan.build.output);
      return `Filter dynamicpruningexpression(${list(keys)} IN ${list(sought)})`;
    }
  }
}

/** Keeping rows, and building a table from one partition, move nothing and so have no line. */
function shown(plan: PhysicalPlan): PhysicalPlan {
  const isSilent = plan.kind === 'kept' || (plan.kind === 'build' && !plan.isBroadcast);
  return isSilent ? shown(plan.input) : plan;
}

/** A plan that is not final rests on estimates. When it runs, real counts may change it. */
export function printPhysicalPlan(plan: PhysicalPlan, isFinal: boolean): string {
  const tree = printTree(shown(plan), headline, (node) => physicalInputs(node).map(shown));
  return `AdaptiveSparkPlan isFinalPlan=${isFinal}\n+- ${tree.replaceAll('\n', '\n   ')}`;
}
