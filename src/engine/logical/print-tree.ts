import { repeatedNodes } from '../../common/graph.ts';
import type { InputsOf } from '../../common/graph.ts';

/** Indents grow with depth, so whatever lies deeper is printed as a tree of its own. */
const DEEPEST_INDENT = 40;

interface Branch<Node> {
  readonly node: Node;
  readonly depth: number;
  /** What comes before its headline. */
  readonly lead: string;
  /** What comes before the lines of its inputs. */
  readonly indent: string;
}

/**
 * Draws a graph as Spark draws a plan. A node that is used twice is drawn once, after a label such
 * as `(#1)`, and is `Reused #1` from then on. A node without inputs is simply drawn again.
 */
export function printTree<Node>(
  root: Node,
  headline: (node: Node) => string,
  inputsOf: InputsOf<Node>,
): string {
  const repeated = repeatedNodes(root, inputsOf);
  const labels = new Map<Node, string>();
  const lines: string[] = [];
  const tops = [root];

  const label = (node: Node): string => {
    labels.set(node, `#${labels.size + 1}`);
    return labels.get(node) as string;
  };

  const draw = ({ node, depth, lead, indent }: Branch<Node>): Branch<Node>[] => {
    const inputs = inputsOf(node);
    if (depth > 0 && labels.has(node)) {
      lines.push(`${lead}Reused ${labels.get(node)}`);
      return [];
    }
    if (depth === DEEPEST_INDENT && inputs.length > 0) {
      lines.push(`${lead}Continued at ${label(node)}`);
      tops.push(node);
      return [];
    }
    if (depth > 0 && inputs.length > 0 && repeated.has(node)) label(node);
    lines.push(`${lead}${labels.has(node) ? `(${labels.get(node)}) ` : ''}${headline(node)}`);
    return inputs.map((input, index) => {
      const isLast = index === inputs.length - 1;
      return {
        node: input,
        depth: depth + 1,
        lead: indent + (isLast ? '+- ' : ':- '),
        indent: indent + (isLast ? '   ' : ':  '),
      };
    });
  };

  for (const node of tops) {
    const pending: Branch<Node>[] = [{ node, depth: 0, lead: '', indent: '' }];
    while (pending.length > 0)
      for (const branch of draw(pending.pop() as Branch<Node>).reverse()) pending.push(branch);
  }
  return lines.join('\n');
}
