import { conjunction } from '../../../expressions/conjuncts.ts';
import type { Expr, Field } from '../../../expressions/expr.ts';
import { makeCall } from '../../../expressions/make-call.ts';
import type { Plan } from '../../plan.ts';
import { joinPlans } from '../../verbs/join.ts';
import { filtered, withOutput } from '../build.ts';
import type { JoinGraph } from './join-graph.ts';
import type { JoinTree } from './join-order.ts';
import { contains, isSingle, lastOf } from './join-predicates.ts';
import type { JoinPredicates, Key, KeyClass, RelationSet } from './join-predicates.ts';

/** The relation whose rows stream through all of a tree's joins. */
function leftmost(tree: JoinTree): number {
  return tree.inputs.length > 0 ? leftmost(tree.inputs[0]) : lastOf(tree.relations);
}

/** The keys of a class within a tree that are not yet known to equal each other, or else any one. */
function keysToEquate({ keys, relations }: KeyClass, tree: JoinTree): Key[] {
  const own = keys.filter(({ relation }) => contains(tree.relations, 1 << relation));
  if (own.length < 2 || isSingle(relations & tree.relations)) return own;
  return [own.find(({ relation }) => relation === leftmost(tree)) ?? own[0]];
}

function equalities(keyClass: KeyClass, left: JoinTree, right: JoinTree): Expr[] {
  const leftKeys = keysToEquate(keyClass, left);
  const rightKeys = keysToEquate(keyClass, right);
  if (leftKeys.length === 0 || rightKeys.length === 0) return [];
  const equal = (a: Key, b: Key): Expr => makeCall('=', [a.expr, b.expr]);
  return [
    ...leftKeys.map((key) => equal(key, rightKeys[0])),
    ...rightKeys.slice(1).map((key) => equal(leftKeys[0], key)),
  ];
}

/** Builds the plan of a graph in a given order, with each condition as low as it can be tested. */
export function assembleJoins(
  graph: JoinGraph,
  predicates: JoinPredicates,
  order: JoinTree,
  output: readonly Field[],
): Plan {
  const waiting = new Set(predicates.others);
  const takeConditions = (joined: RelationSet): Expr[] => {
    const ready = [...waiting].filter(({ reads }) => contains(joined, reads));
    for (const predicate of ready) waiting.delete(predicate);
    return ready.map(({ condition }) => condition);
  };

  const assemble = (tree: JoinTree): Plan => {
    if (tree.inputs.length === 0)
      return filtered(graph.relations[lastOf(tree.relations)].plan, takeConditions(tree.relations));
    const [left, right] = tree.inputs;
    const leftPlan = assemble(left);
    const { plan, attachment } = graph.relations[lastOf(right.relations)];
    if (attachment && isSingle(right.relations)) {
      const { how, conditions, mark } = attachment;
      const join = joinPlans(leftPlan, plan, how, conjunction(conditions), mark);
      return filtered(join, takeConditions(tree.relations));
    }
    const rightPlan = assemble(right);
    const keys = predicates.classes.flatMap((keyClass) => equalities(keyClass, left, right));
    const condition = conjunction([...keys, ...takeConditions(tree.relations)]);
    return joinPlans(leftPlan, rightPlan, 'inner', condition);
  };

  const input = assemble(order);
  const { exprs } = graph;
  const isSelection = exprs.every((expr, i) => expr.kind === 'field' && expr.id === output[i].id);
  return isSelection ? withOutput(input, output) : { kind: 'project', input, exprs, output };
}
