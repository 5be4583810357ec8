import { conjuncts } from '../../../expressions/conjuncts.ts';
import { isPositional } from '../../../expressions/definitions.ts';
import { fieldIds, refTo, someExpr, substitute } from '../../../expressions/expr.ts';
import type { Expr, Field } from '../../../expressions/expr.ts';
import { isOpaque, isPlain } from '../../expr-traits.ts';
import { gives } from '../../fields.ts';
import { exprsOf, inputsOf } from '../../plan.ts';
import type { Join, JoinKind, Plan, Project } from '../../plan.ts';
import { conditionsOf } from '../build.ts';

/** A set of relations is the bits of an integer. A longer chain of joins is ordered in pieces. */
const MOST_RELATIONS = 30;

/** How a relation that is the right input of a left, semi, anti or mark join comes in. */
export interface Attachment {
  readonly how: JoinKind;
  readonly conditions: readonly Expr[];
  readonly mark: Field | undefined;
  /** The join as it was written. */
  readonly written: Join;
}

export interface Relation {
  readonly plan: Plan;
  /** Such a relation can be joined at any point after those that its conditions read. */
  readonly attachment?: Attachment;
}

/** A tree of joins, taken apart. No two of its relations give the same field. */
export interface JoinGraph {
  /** In the order in which they were written. */
  readonly relations: readonly Relation[];
  /** Those of the inner joins and the filters, the lowest first. */
  readonly conditions: readonly Expr[];
  /** What makes each field of the tree's output. */
  readonly exprs: readonly Expr[];
  /** The nodes that it stands for. */
  readonly nodes: readonly Plan[];
}

function isReorderable(plan: Plan): plan is Join {
  return plan.kind === 'join' && plan.how !== 'right' && plan.how !== 'full';
}

/** Whether a node is a join, or one of a few filters and projections over a join. */
function leadsToJoin(plan: Plan, depth = 0): boolean {
  if (plan.kind !== 'filter' && plan.kind !== 'project') return isReorderable(plan);
  return depth < 4 && leadsToJoin(plan.input, depth + 1);
}

function markOf({ how, inputs, output }: Join): Field | undefined {
  return how === 'mark' ? output.find(({ id }) => !gives(inputs[0], id)) : undefined;
}

function expandJoin(graph: JoinGraph, index: number, join: Join): JoinGraph {
  const [left, right] = join.inputs;
  const conditions = conditionsOf(join);
  const attachment =
    join.how === 'inner'
      ? undefined
      : { how: join.how, conditions, mark: markOf(join), written: join };
  return {
    ...graph,
    relations: graph.relations.toSpliced(index, 1, { plan: left }, { plan: right, attachment }),
    conditions: attachment ? graph.conditions : [...conditions, ...graph.conditions],
  };
}

/** A column may be computed after the joins instead, if it is cheap and only passed on. */
function canPostpone({ relations, conditions, exprs }: JoinGraph, project: Project): boolean {
  const computed = project.output.filter((_, i) => !isPlain(project.exprs[i]));
  if (computed.length === 0) return true;
  const read = new Set(
    fieldIds([
      ...conditions,
      ...relations.flatMap(({ attachment }) => attachment?.conditions ?? []),
      ...exprs.filter((expr) => !isPlain(expr)),
    ]),
  );
  const isCheap = !project.exprs.some((expr) => someExpr(expr, isOpaque));
  return isCheap && computed.every(({ id }) => !read.has(id));
}

function expandProject(graph: JoinGraph, index: number, project: Project): JoinGraph {
  const below = (expr: Expr): Expr => substitute(expr, project.output, project.exprs);
  const relations = graph.relations.map(({ plan, attachment }) => ({
    plan,
    attachment: attachment && { ...attachment, conditions: attachment.conditions.map(below) },
  }));
  return {
    ...graph,
    relations: relations.with(index, { plan: project.input, attachment: undefined }),
    conditions: graph.conditions.map(below),
    exprs: graph.exprs.map(below),
  };
}

/** A node may have dropped a field that another relation gives too, as a table read twice does. */
function revealsTwin({ relations }: JoinGraph, index: number): boolean {
  const { plan } = relations[index];
  const hidden = inputsOf(plan).flatMap(({ output }) =>
    output.filter(({ id }) => !gives(plan, id)),
  );
  return relations.some((other) =>
    hidden.some(({ id }) => gives(other.plan, id) || other.attachment?.mark?.id === id),
  );
}

/** The graph with one relation replaced by its inputs, if that may be. */
function expand(graph: JoinGraph, index: number): JoinGraph | undefined {
  const { plan, attachment } = graph.relations[index];
  if (attachment || !leadsToJoin(plan) || exprsOf(plan).some(isPositional)) return undefined;
  if (revealsTwin(graph, index)) return undefined;
  switch (plan.kind) {
    case 'filter':
      return {
        ...graph,
        relations: graph.relations.with(index, { plan: plan.input }),
        conditions: [...conjuncts(plan.condition), ...graph.conditions],
      };
    case 'project':
      return canPostpone(graph, plan) ? expandProject(graph, index, plan) : undefined;
    default:
      return expandJoin(graph, index, plan as Join);
  }
}

/** Takes apart a join and those below it, but none of the `sealed` nodes. */
export function joinGraphOf(root: Join, isSealed: (plan: Plan) => boolean): JoinGraph {
  let graph: JoinGraph = {
    relations: [{ plan: root }],
    conditions: [],
    exprs: root.output.map(refTo),
    nodes: [],
  };
  let index = 0;
  while (index < graph.relations.length && graph.relations.length < MOST_RELATIONS) {
    const { plan } = graph.relations[index];
    const expanded = plan !== root && isSealed(plan) ? undefined : expand(graph, index);
    if (expanded) graph = { ...expanded, nodes: [...graph.nodes, plan] };
    else index++;
  }
  return graph;
}
