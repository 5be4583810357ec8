// JavaScript cannot overload `&&`, so `a && b` on two columns is just `b`. A cell watches the
// operands of such operators, and says so when one is a column.
import type { AnyNode, Expression, Node, PrivateIdentifier } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import { Column } from '../engine/expressions/column.ts';

/** The name by which a cell's code reaches its `Watcher`. */
export const WATCHER = '$watchOperand';

/** Returns the operand. */
export type Watcher = (operand: unknown, operator: string, line: number) => unknown;

const ADVICE: Readonly<Record<string, string>> = {
  '&&': 'keeps only its right side. Write a.and(b)',
  '||': 'keeps only its left side. Write a.or(b)',
  '!': 'is always false. Write a.not()',
  '===': 'does not look at the rows. Write a.eq(b)',
  '!==': 'does not look at the rows. Write a.neq(b)',
  '==': 'does not look at the rows. Write a.eq(b)',
  '!=': 'does not look at the rows. Write a.neq(b)',
  '? :': 'always takes the first choice. Write F.when(a, b).otherwise(c)',
  if: 'is always true. Write F.when(a, b).otherwise(c), or filter(a)',
};

type Operand = Expression | PrivateIdentifier;

function isNothing(node: Operand): boolean {
  return node.type === 'Identifier'
    ? node.name === 'undefined'
    : node.type === 'Literal' && node.raw === 'null';
}

function operandsOf(node: AnyNode): { operator: string; operands: Operand[] } | undefined {
  switch (node.type) {
    case 'LogicalExpression':
      return { operator: node.operator, operands: [node.left] };
    case 'UnaryExpression':
      return { operator: node.operator, operands: [node.argument] };
    case 'BinaryExpression': {
      const operands = [node.left, node.right];
      return operands.some(isNothing) ? undefined : { operator: node.operator, operands };
    }
    case 'ConditionalExpression':
      return { operator: '? :', operands: [node.test] };
    case 'IfStatement':
      return { operator: 'if', operands: [node.test] };
    default:
      return undefined;
  }
}

function looksLikeColumn(node: Operand): boolean {
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return false;
  const { object, property } = node.callee;
  if (object.type === 'Identifier' && object.name === 'F') return true;
  if (property.type !== 'Identifier') return false;
  return property.name === 'col' || Object.hasOwn(Column.prototype, property.name);
}

/** The code with a call of the watcher around each operand that may be a column. */
export function withWatchedOperands(code: string, program: Node): string {
  const insertions: { at: number; text: string }[] = [];
  fullAncestor(program, (node, _, ancestors) => {
    const found = operandsOf(node as AnyNode);
    if (!found || !Object.hasOwn(ADVICE, found.operator)) return;
    // A function may be sent to the executors, where it must stay fast and has no watcher.
    const isInFunction = ancestors.some(({ type }) => type.includes('Function'));
    for (const operand of found.operands) {
      if (isInFunction && !looksLikeColumn(operand)) continue;
      const watch = `typeof ${WATCHER} === 'function' ? ${WATCHER} : (value) => value`;
      // It begins with a word, so that it cannot continue a line that has no semicolon.
      insertions.push({ at: operand.start, text: ` Reflect.apply(${watch}, null, [(` });
      insertions.push({
        at: operand.end,
        text: `), '${found.operator}', ${operand.loc?.start.line}])`,
      });
    }
  });
  let result = '';
  let done = 0;
  for (const { at, text } of insertions.sort((a, b) => a.at - b.at)) {
    result += code.slice(done, at) + text;
    done = at;
  }
  return result + code.slice(done);
}

/** Warns once for each place. */
export function watcher(warn: (message: string) => void): Watcher {
  const warned = new Set<string>();
  return (operand, operator, line) => {
    if (!(operand instanceof Column)) return operand;
    const message = `Line ${line}: JavaScript's ${operator} does not work on a column, and ${ADVICE[operator]}.`;
    if (!warned.has(message)) warn(message);
    warned.add(message);
    return operand;
  };
}
