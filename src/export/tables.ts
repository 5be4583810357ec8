import { PercikError } from '../common/errors.ts';
import { onEmptyStack } from '../common/graph.ts';
import { isPositional } from '../engine/expressions/definitions.ts';
import { fieldIds, refTo, someExpr, substitute } from '../engine/expressions/expr.ts';
import type { Expr, Field } from '../engine/expressions/expr.ts';
import { recursionEndedBy } from '../engine/logical/optimizer/limit-recursions.ts';
import { exprsOf, idsOf, inputsOf } from '../engine/logical/plan.ts';
import type {
  Aggregate,
  Expand,
  Join,
  Plan,
  Project,
  Sample,
  Union,
} from '../engine/logical/plan.ts';
import { distinctNames } from './column-names.ts';
import type { AnyCall } from './calls.ts';
import { isTranslatable } from './expressions.ts';
import { groupedBySets, setsBelow } from './grouping-sets.ts';
import { grouped, groupedAs } from './groups.ts';
import { joined } from './joins.ts';
import { generated, picked, stacked } from './operators.ts';
import { float, list, method, step, value } from './python/code.ts';
import type { Step } from './python/code.ts';
import { Relation } from './relation.ts';
import type { Translation } from './translation.ts';

const HINTS: Readonly<Record<Plan['kind'], string>> = {
  scan: 'table',
  values: 'table',
  range: 'numbers',
  rdd: 'table',
  project: 'selected',
  aggregate: 'grouped',
  expand: 'stacked',
  union: 'combined',
  cache: 'cached',
  broadcast: 'small',
  recursion: 'table',
  filter: 'filtered',
  distinct: 'unique',
  sort: 'ordered',
  sample: 'sampled',
  limit: 'first rows',
  repartition: 'spread',
  join: 'joined',
  window: 'windowed',
  generate: 'exploded',
};

function hintOf(plan: Plan): string {
  return plan.kind === 'expand' && plan.summary ? 'summary' : HINTS[plan.kind];
}

/** What Spark has no counterpart of in this very step. */
function obstacleIn(plan: Plan): string | undefined {
  if (plan.kind === 'rdd')
    return `The ${plan.isPython ? 'Python' : 'JavaScript'} functions of an RDD`;
  // Without its limit, a recursion may have no end.
  const recursion = plan.kind === 'limit' ? recursionEndedBy(plan) : plan;
  if (recursion?.kind === 'recursion') return `The recursive query "${recursion.name}"`;
  let found: AnyCall | undefined;
  const isObstacle = (part: Expr): boolean => {
    if ((part.kind !== 'call' && part.kind !== 'aggregate') || isTranslatable(part)) return false;
    found = part;
    return true;
  };
  for (const expr of exprsOf(plan)) someExpr(expr, isObstacle);
  if (!found) return undefined;
  if (found.kind === 'aggregate' && found.distinct) return `${found.name}(DISTINCT …)`;
  if (found.name.startsWith('python '))
    return `The Python function "${(found.data as { name: string }).name}"`;
  if (found.name !== 'udf') return `The step "${found.name}"`;
  return `The JavaScript function "${(found.data as { name: string }).name}"`;
}

/** Translates plans, each once. */
export class Tables {
  readonly #done = new Map<Plan, Relation>();
  readonly #splits = new Map<Plan, readonly Step[]>();

  constructor(private readonly context: Translation) {}

  async of(plan: Plan): Promise<Relation> {
    const known = this.#done.get(plan);
    if (known) return known;
    const relation = await onEmptyStack(() => this.#translate(plan));
    const { code } = relation;
    const isStep = typeof code !== 'string' && code.kind === 'step';
    const own = isStep ? code : step(hintOf(plan), code, { caching: 'shared' });
    if (this.context.session.cached.has(plan)) own.caching = 'always';
    this.context.name(plan, own);
    this.#done.set(plan, relation.with(own));
    return relation.with(own);
  }

  async #translate(plan: Plan): Promise<Relation> {
    const { lineage, stages, inputs, placements, materializes } = this.context;
    const source = lineage.sources.get(plan);
    if (source) return (await this.of(source)).select(source.output.map(refTo), plan.output);
    const applied = await stages.applied(plan);
    if (applied) return applied;
    const obstacle = obstacleIn(plan);
    if (obstacle && !materializes) {
      throw new PercikError(
        'UNTRANSLATABLE',
        `${obstacle} cannot be translated to PySpark. Pass { materialize: true } to export the rows that this step gives instead, or write it with built-in functions.`,
      );
    }
    if (obstacle) {
      this.context.notes.add(
        `${obstacle} cannot run on Spark, so that step's rows travel as data.`,
      );
      return inputs.asParquet(plan, 'materialized');
    }
    const relation = await this.#operator(plan);
    const { count, keys = [] } = placements.of(plan)?.partitions ?? {};
    if (count === undefined) return relation;
    const columns = keys.map((key) => relation.write.named(key));
    return relation.via('transform', 'pin', value(count), ...columns);
  }

  async #operator(plan: Plan): Promise<Relation> {
    switch (plan.kind) {
      case 'scan':
        return this.context.inputs.scan(plan);
      case 'values':
      case 'rdd':
      case 'recursion':
        return this.context.inputs.asParquet(plan, 'table');
      case 'range': {
        const { start, count, step: stride, partitions, output } = plan;
        const bounds = [start, start + count * stride, stride, partitions].map(value);
        return new Relation(
          method('spark', 'range', ...bounds),
          output,
          ['id'],
          this.context.spell,
        );
      }
      case 'project':
        return this.#project(plan);
      case 'aggregate':
        return this.#aggregate(plan);
      case 'join':
        return this.#join(plan, idsOf(plan.output));
      case 'union':
        return this.#union(plan);
      case 'cache':
        return this.of(plan.input);
      case 'expand':
        if (plan.summary) return this.#summary(plan, plan.summary);
        return stacked(await this.of(plan.input), plan);
      case 'generate':
        return generated(await this.of(plan.input), plan);
      case 'window': {
        const input = await this.of(plan.input);
        return input.select(
          [...input.fields.map(refTo), ...plan.calls],
          [...input.fields, ...plan.results],
        );
      }
      case 'sample':
      case 'broadcast':
      case 'filter':
      case 'distinct':
      case 'sort':
      case 'limit':
      case 'repartition':
        if (plan.kind === 'sample' && plan.split) return this.#split(plan, plan.split);
        return picked(await this.of(plan.input), plan);
    }
  }

  /** A step that the one above may write as a part of itself. */
  #isMergeable(plan: Plan): boolean {
    const { placements, stages, names, session } = this.context;
    return !(
      obstacleIn(plan) ??
      placements.of(plan)?.partitions ??
      (names.has(plan) || session.cached.has(plan) || stages.isApplied(plan))
    );
  }

  async #project(plan: Project): Promise<Relation> {
    const { input, exprs, output } = plan;
    if (!this.#isMergeable(input)) return (await this.of(input)).select(exprs, output);
    const above = (below: Plan, fields: readonly Field[], made: Project['exprs']): Project => ({
      ...plan,
      input: below,
      exprs: exprs.map((expr) => substitute(expr, fields, made)),
    });
    if (input.kind === 'aggregate' && !setsBelow(input))
      return groupedAs(await this.of(input.input), input, plan);
    if (input.kind === 'join')
      return (await this.#join(input, fieldIds(exprs))).select(exprs, output);
    if (input.kind === 'window') {
      const own = input.input.output;
      return this.#project(
        above(input.input, [...own, ...input.results], [...own.map(refTo), ...input.calls]),
      );
    }
    // A join on names first keeps both sides' keys, hidden.
    const hidesKeys =
      input.kind === 'project' &&
      input.input.kind === 'join' &&
      input.output.some(({ hidden }) => hidden);
    if (hidesKeys && !input.exprs.some(isPositional))
      return this.#project(above(input.input, input.output, input.exprs));
    return (await this.of(input)).select(exprs, output);
  }

  async #join(plan: Join, needed: readonly number[]): Promise<Relation> {
    const sides = [await this.of(plan.inputs[0]), await this.of(plan.inputs[1])];
    return joined(plan, sides, needed, this.context.placements.of(plan));
  }

  async #union({ inputs, columns, output }: Union): Promise<Relation> {
    let all: Relation | undefined;
    for (const [i, input] of inputs.entries()) {
      const own = await this.of(input);
      const fields = columns[i].map((id) => own.fields.find((field) => field.id === id) as Field);
      all = all?.via('union', own.arranged(fields).code) ?? own.select(fields.map(refTo), output);
    }
    return all as Relation;
  }

  async #aggregate(plan: Aggregate): Promise<Relation> {
    const expand = setsBelow(plan);
    if (expand) return groupedBySets(await this.of(expand.input), expand, plan);
    return grouped(await this.of(plan.input), plan);
  }

  async #summary(
    { input: cells, output }: Expand,
    { fields, statistics }: NonNullable<Expand['summary']>,
  ): Promise<Relation> {
    const [of] = inputsOf(inputsOf(cells)[0]);
    const names = distinctNames(output, this.context.spell);
    const input = (await this.of(of)).select(fields.map(refTo), fields, names.slice(1));
    return input.with(method(input.code, 'summary', ...statistics.map(value)), output, names);
  }

  /** The parts of one split share the sort below them, which Spark does as a part of `randomSplit`. */
  async #split(
    { input: sorted, seed }: Sample,
    { weights, index }: NonNullable<Sample['split']>,
  ): Promise<Relation> {
    const [rows] = inputsOf(sorted);
    const input = (await this.of(rows)).arranged(rows.output);
    if (!this.#splits.has(sorted)) {
      const whole = step(
        'parts',
        method(input.code, 'randomSplit', list(weights.map(float)), value(seed)),
      );
      const hints = weights.length === 2 ? ['train', 'test'] : [];
      whole.parts = weights.map((_, i) => step(hints[i] ?? 'part', whole, { caching: 'shared' }));
      this.#splits.set(sorted, whole.parts);
    }
    return input.with((this.#splits.get(sorted) as Step[])[index]);
  }
}
