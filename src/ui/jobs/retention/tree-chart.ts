import type { ml } from '../../../index.ts';
import type { RetentionResult } from '../../../jobs/retention/index.ts';
import type { Feature } from '../../../jobs/retention/prepare.ts';
import { BLUE, colorOf, GREY, ORANGE } from '../../charts/chart.ts';
import type { Chart } from '../../charts/chart.ts';
import { formatCell, shortened } from '../../parts/format.ts';

interface Placed {
  readonly node: ml.TreeNode;
  readonly depth: number;
  /** The conditions that lead to it. */
  readonly path: readonly string[];
  readonly rows: number;
  readonly parent?: Placed;
  line: number;
}

function conditions(
  { featureIndex, threshold, leftCategories }: NonNullable<ml.TreeNode['split']>,
  features: readonly Feature[],
): string[] {
  const { name, categories } = features[featureIndex];
  if (!leftCategories)
    return ['≤', '>'].map(
      (sign) => `${name} ${sign} ${formatCell(Number(threshold.toPrecision(4)))}`,
    );
  const names = leftCategories.flatMap((index) => categories?.[index] ?? []).join(', ');
  return [`${name} is ${names}`, `${name} is not ${names}`];
}

/** Each leaf takes a line, and each other node sits midway between its children. */
function place(root: ml.TreeNode, features: readonly Feature[]): Placed[] {
  const all: Placed[] = [];
  let leaves = 0;
  function visit(node: ml.TreeNode, path: string[], parent?: Placed): number {
    const placed = {
      node,
      path,
      parent,
      depth: path.length,
      rows: node.counts.reduce((a, b) => a + b),
      line: leaves,
    };
    all.push(placed);
    const { split } = node;
    if (!split) return leaves++;
    const lines = conditions(split, features).map((condition, side) =>
      visit(side ? split.right : split.left, [...path, condition], placed),
    );
    return (placed.line = (lines[0] + lines[1]) / 2);
  }
  visit(root, []);
  return all;
}

const [LEVEL_WIDTH, LEAF_WIDTH, LINE_HEIGHT] = [146, 175, 32];

export function treeChart({ tree, features, classes }: RetentionResult): Chart {
  const nodes = place(tree, features);
  const [branches, leaves] = [nodes.slice(1), nodes.filter(({ node }) => !node.split)];
  const depth = Math.max(1, ...nodes.map((node) => node.depth));
  const share = ({ node, rows }: Placed): number => node.counts[node.prediction] / rows;
  const color = (label: number): string =>
    classes.length === 2 ? [ORANGE, BLUE][label] : colorOf(label);
  const verdict = (leaf: Placed): string =>
    `${shortened(classes[leaf.node.prediction], 10)}, ${Math.round(100 * share(leaf))}% of ${leaf.rows.toLocaleString('en')}`;
  return {
    title: 'The decision tree',
    note: 'Read from the left. A thicker branch holds more training rows, and each leaf gives its answer.',
    legend: classes.map((label, i) => ({ label, color: color(i) })),
    leastWidth: LEVEL_WIDTH * depth + LEAF_WIDTH,
    data: {
      columns: ['Rule', 'Prediction', 'Share right', 'Training rows'],
      rows: leaves.map((leaf) => [
        leaf.path.join(' and '),
        classes[leaf.node.prediction],
        share(leaf),
        leaf.rows,
      ]),
    },
    options(plot, width) {
      const letters = Math.floor((width - LEAF_WIDTH) / depth / 6.3);
      const label = ({ path }: Placed): string => {
        const [, name, test] = /^(.*?)( (?:[≤>]|is) .*)$/s.exec(path[path.length - 1]) ?? [];
        return shortened(shortened(name, Math.max(8, letters - test.length)) + test, letters);
      };
      return {
        height: LINE_HEIGHT * leaves.length + 16,
        marginTop: 24,
        marginBottom: 12,
        marginLeft: 10,
        marginRight: LEAF_WIDTH - 10,
        x: { axis: null, domain: [0, depth] },
        y: { axis: null, reverse: true },
        color: { type: 'identity' },
        marks: [
          plot.link(branches, {
            x1: ({ parent }) => parent.depth,
            y1: ({ parent }) => parent.line,
            x2: 'depth',
            y2: 'line',
            curve: 'step-before',
            stroke: GREY,
            strokeOpacity: 0.55,
            strokeWidth: ({ rows }) => 1 + (6 * rows) / nodes[0].rows,
          }),
          plot.dot(nodes, {
            x: 'depth',
            y: 'line',
            r: 5,
            fill: ({ node }) => color(node.prediction),
          }),
          plot.text(branches, {
            x: 'depth',
            y: 'line',
            text: label,
            title: ({ path }) => path.join('\n'),
            textAnchor: 'end',
            dx: -8,
            dy: -10,
            fontSize: 11,
          }),
          plot.text(leaves, {
            x: 'depth',
            y: 'line',
            text: verdict,
            textAnchor: 'start',
            dx: 10,
            fontSize: 11,
            fontWeight: 600,
          }),
        ],
      };
    },
  };
}
