import { conjuncts } from '../engine/expressions/conjuncts.ts';
import { refTo } from '../engine/expressions/expr.ts';
import type { Field } from '../engine/expressions/expr.ts';
import type { Join } from '../engine/logical/plan.ts';
import { freeName } from './column-names.ts';
import { isCall } from './expressions.ts';
import type { Placement } from './placement.ts';
import { call, F, list, method, step, text } from './python/code.ts';
import type { Code } from './python/code.ts';
import type { Relation } from './relation.ts';

/** The pairs of columns of one name that the condition equates, if it says nothing else. */
function sharedKeys({ condition, how }: Join, left: Relation, right: Relation): Field[][] {
  if (!condition || !['inner', 'left', 'semi', 'anti'].includes(how)) return [];
  const pairs = conjuncts(condition).map((part) => {
    const ids = isCall(part, '=') ? part.args.map((arg) => arg.kind === 'field' && arg.id) : [];
    return [left, right].flatMap(({ fields }) => fields.find(({ id }) => ids.includes(id)) ?? []);
  });
  const isShared = ([own, other]: Field[]): boolean =>
    other !== undefined && left.nameOf(own.id) === right.nameOf(other.id);
  const areDistinct = new Set(pairs.map(([own]) => own)).size === pairs.length;
  return pairs.every(isShared) && areDistinct ? pairs : [];
}

/** The right side, with no name that the left has but those of `keys`. */
function apart(left: Relation, right: Relation, keys: readonly Field[]): Relation {
  const lowered = (names: readonly string[]): string[] => names.map((name) => name.toLowerCase());
  const [own, taken] = [lowered(left.names), new Set(lowered([...left.names, ...right.names]))];
  const names = right.names.map((name, i) =>
    own.includes(name.toLowerCase()) && !keys.includes(right.fields[i])
      ? freeName(name, taken)
      : name,
  );
  const renamed = right.select(right.fields.map(refTo), right.fields, names);
  return renamed.code === right.code ? right : renamed.with(step('other', renamed.code));
}

/** `needed` are the fields that are read afterwards. */
export function joined(
  plan: Join,
  [left, given]: readonly Relation[],
  needed: readonly number[],
  { broadcastSide, partitions }: Placement = {},
): Relation {
  const { how, condition, output } = plan;
  const found = partitions ? [] : sharedKeys(plan, left, given);
  const pairs = found.some(([, other]) => needed.includes(other.id)) ? [] : found;
  const [leftKeys, rightKeys] = [0, 1].map((side) => pairs.map((pair) => pair[side]));
  const right = apart(left, given, rightKeys);
  const both = left.with('', [...left.fields, ...right.fields], [...left.names, ...right.names]);
  const on = condition ? both.write.column(condition) : F('lit', 'True');
  const [own, other] = [left, right].map(({ code }, side) =>
    side === broadcastSide ? call('broadcast', code) : code,
  );
  if (how === 'mark') {
    const mark = output[output.length - 1];
    const name = freeName(mark.name, new Set(both.names.map((each) => each.toLowerCase())));
    const code = method(own, 'transform', 'with_match', other, on, text(name));
    return left.with(code, [...left.fields, mark], [...left.names, name]);
  }
  const keys = pairs.length > 0 ? list(leftKeys.map(({ id }) => text(left.nameOf(id)))) : on;
  const code: Code =
    !condition && how === 'inner'
      ? method(own, 'crossJoin', other)
      : method(own, 'join', other, keys, ...(how === 'inner' ? [] : [text(how)]));
  const shown = how === 'semi' || how === 'anti' ? left : both;
  // A join on names puts those first, once.
  const positions = [
    ...leftKeys.map((key) => shown.fields.indexOf(key)),
    ...[...shown.fields.keys()].filter(
      (i) => ![...leftKeys, ...rightKeys].includes(shown.fields[i]),
    ),
  ];
  return left.with(
    code,
    positions.map((i) => shown.fields[i]),
    positions.map((i) => shown.names[i]),
  );
}
