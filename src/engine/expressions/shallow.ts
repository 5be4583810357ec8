// Whatever reads an expression may recurse, because none is deep. What a loop has nested thousands
// deep, such as a sum of all columns, is restated here as a list of steps, with the same result.
import { PercikError } from '../../common/errors.ts';
import { definitionOf } from './definitions.ts';
import { childrenOf, newVariable } from './expr.ts';
import type { Call, Expr, Lambda } from './expr.ts';

/** Its arguments are a value, and then lambdas that each take the result of the one before. */
export const IN_TURN = 'in turn';

/** An expression that is no deeper than this stays as it was written. */
const SHALLOW = 100;
const DEEPEST = 400;
const MOST_OPERATIONS = 200_000;

/** These compute all but their first argument for some rows only, so those cannot be computed ahead. */
const SHORT_CIRCUITS = new Set(['when', 'coalesce', 'and', 'or']);

interface Measure {
  readonly depth: number;
  /** A part that is used twice counts twice, as it is computed twice. */
  readonly operations: number;
}

const LEAF: Measure = { depth: 0, operations: 0 };
const measures = new WeakMap<Expr, Measure>();

function measure(expr: Expr): Measure {
  const children = childrenOf(expr);
  if (children.length === 0) return LEAF;
  const known = measures.get(expr);
  if (known) return known;
  const own = { depth: 1, operations: 1 };
  for (const child of children) {
    const { depth, operations } = measure(child);
    own.depth = Math.max(own.depth, depth + 1);
    own.operations += operations;
  }
  measures.set(expr, own);
  return own;
}

/** A `when` in the `otherwise` of another is more branches of that, and so for `coalesce`. */
function withTailsMerged(expr: Expr): Expr {
  if (expr.kind !== 'call') return expr;
  const { name, args } = expr;
  const hasTail = name === 'coalesce' || (name === 'when' && args.length % 2 === 1);
  const tail = hasTail && withTailsMerged(args[args.length - 1]);
  if (!tail || tail.kind !== 'call' || tail.name !== name) return expr;
  return { ...expr, args: args.slice(0, -1).concat(tail.args) };
}

/** The position of a call's deepest argument, if that may be computed ahead of the call. */
function deepestAhead({ name, args }: Call): number | undefined {
  const depths = args.map((arg) => measure(arg).depth);
  const position = depths.indexOf(depths.reduce((a, b) => Math.max(a, b), 0));
  const isAhead =
    position >= 0 &&
    name !== IN_TURN &&
    args[position].kind === 'call' &&
    definitionOf(name).evaluate !== undefined &&
    (position === 0 || !SHORT_CIRCUITS.has(name));
  return isAhead ? position : undefined;
}

function asSteps(top: Expr): Expr {
  const steps: Lambda[] = [];
  let first = top;
  while (first.kind === 'call') {
    const position = deepestAhead(first);
    if (position === undefined) break;
    const variable = newVariable('x', first.args[position]);
    const body = { ...first, args: first.args.with(position, variable) };
    const { type, nullable } = body;
    steps.push({ kind: 'lambda', variables: [variable], body, type, nullable });
    first = first.args[position];
  }
  if (steps.length === 0) return top;
  const earlier = first.kind === 'call' && first.name === IN_TURN ? first.args : [first];
  const { type, nullable } = top;
  return { kind: 'call', name: IN_TURN, args: earlier.concat(steps.reverse()), type, nullable };
}

export function expressionTooLarge(fault: string): PercikError {
  return new PercikError(
    'LIMIT_EXCEEDED',
    `This expression ${fault}. Compute a part of it as a column first, and use that column's name.`,
  );
}

/** The same value, by an expression that is not deep. Its arguments must have been through here. */
export function shallow(expr: Expr): Expr {
  const { depth, operations } = measure(expr);
  if (operations > MOST_OPERATIONS)
    throw expressionTooLarge(`has more than ${MOST_OPERATIONS.toLocaleString('en')} operations`);
  if (depth <= SHALLOW) return expr;
  const restated = asSteps(withTailsMerged(expr));
  if (measure(restated).depth <= DEEPEST) return restated;
  throw expressionTooLarge(`has conditions within conditions more than ${DEEPEST} deep`);
}
