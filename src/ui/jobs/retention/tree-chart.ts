import type { ml } from '../../../index.ts';
import type { RetentionResult } from '../../../jobs/retention/index.ts';
import type { Feature } from '../../../jobs/retention/prepare.ts';
import { BLUE, colorOf, GREY, ORANGE } from '../../charts/chart.ts';
import type { Chart } from '../../charts/chart.ts';
import { shortened } from '../../parts/format.ts';

interface Condition {
  readonly feature: string;
  /** Such as "≤ 3.5" or "is Urban". */
  readonly test: string;
}

interface Placed {
  readonly node: ml.TreeNode;
  /** The conditions that lead to it. */
  readonly path: readonly Condition[];
  readonly rows: number;
  readonly line: number;
  readonly parentLine: number;
}

const INDENT = 18;
const LINE_HEIGHT = 20;
/** Of a wide letter, so that text stays within its room. */
const LETTER_WIDTH = 7.5;
const GAP = 12;
const LEAST_LETTERS = 16;

/** Those of the left child and of the right. */
function conditionsOf(
  { featureIndex, threshold, leftCategories }: NonNullable<ml.TreeNode['split']>,
  features: readonly Feature[],
): Condition[] {
  const { name: feature, categories = [] } = features[featureIndex];
  // Twelve digits drop the noise of binary fractions, and move no row to the other side.
  if (!leftCategories)
    return ['≤', '>'].map((sign) => ({
      feature,
      test: `${sign} ${Number(threshold.toPrecision(12))}`,
    }));
  const names = leftCategories.flatMap((index) => categories[index] ?? []).join(', ');
  return ['is', 'is not'].map((verb) => ({ feature, test: `${verb} ${names}` }));
}

/** Each node takes a line under its parent, as in an outline, so that depth costs little width. */
function place(root: ml.TreeNode, features: readonly Feature[]): Placed[] {
  const all: Placed[] = [];
  function visit(node: ml.TreeNode, path: Condition[], parentLine: number): void {
    const line = all.length;
    all.push({ node, path, line, parentLine, rows: node.counts.reduce((a, b) => a + b) });
    if (!node.split) return;
    const [left, right] = conditionsOf(node.split, features);
    visit(node.split.left, [...path, left], line);
    visit(node.split.right, [...path, right], line);
  }
  visit(root, [], 0);
  return all;
}

function ruleOf({ path }: Placed): string {
  return path.map(({ feature, test }) => `${feature} ${test}`).join(' and ') || 'All rows';
}

/** The last condition of a node. A long name gives way before the test does. */
function captionOf(placed: Placed, letters: number): string {
  const last = placed.path.at(-1);
  if (!last) return ruleOf(placed);
  const name = shortened(last.feature, Math.max(8, letters - last.test.length - 1));
  return shortened(`${name} ${last.test}`, letters);
}

export function treeChart({ tree, features, classes }: RetentionResult): Chart {
  const nodes = place(tree, features);
  const leaves = nodes.filter(({ node }) => !node.split);
  const share = ({ node, rows }: Placed): number => node.counts[node.prediction] / rows;
  const color = (label: number): string =>
    classes.length === 2 ? [ORANGE, BLUE][label] : colorOf(label);
  const verdict = (leaf: Placed): string =>
    `${shortened(classes[leaf.node.prediction], 24)}, ${Math.round(100 * share(leaf))}% of ${leaf.rows.toLocaleString('en')}`;
  const dotX = ({ path }: Placed): number => 6 + INDENT * path.length;
  const verdictWidth = LETTER_WIDTH * Math.max(...leaves.map((leaf) => verdict(leaf).length));
  const deepestX = Math.max(...nodes.map(dotX));
  return {
    title: 'The decision tree',
    note: 'Read from the top. A thicker branch holds more training rows. Each leaf gives its answer, and for how many of its rows that is right.',
    legend: classes.map((label, i) => ({ label, color: color(i) })),
    leastWidth: deepestX + 2 * GAP + LETTER_WIDTH * LEAST_LETTERS + verdictWidth,
    data: {
      columns: ['Rule', 'Prediction', 'Share right', 'Training rows'],
      rows: leaves.map((leaf) => [
        ruleOf(leaf),
        classes[leaf.node.prediction],
        share(leaf),
        leaf.rows,
      ]),
    },
    options(plot, width) {
      const caption = (placed: Placed): string =>
        captionOf(
          placed,
          Math.floor((width - verdictWidth - 2 * GAP - dotX(placed)) / LETTER_WIDTH),
        );
      const captionEnd = (placed: Placed): number =>
        dotX(placed) + GAP + LETTER_WIDTH * caption(placed).length;
      const verdictX = Math.max(...nodes.map(captionEnd)) + GAP;
      const text = { y: 'line', textAnchor: 'start' } as const;
      return {
        height: LINE_HEIGHT * nodes.length,
        margin: 0,
        x: { axis: null, domain: [0, width] },
        y: { axis: null, domain: [nodes.length - 0.5, -0.5] },
        color: { type: 'identity' },
        marks: [
          plot.link(nodes.slice(1), {
            x1: (placed) => dotX(placed) - INDENT,
            y1: 'parentLine',
            x2: dotX,
            y2: 'line',
            curve: 'step-before',
            stroke: GREY,
            strokeOpacity: 0.55,
            strokeWidth: ({ rows }) => 1 + (6 * rows) / nodes[0].rows,
          }),
          plot.ruleY(leaves, {
            y: 'line',
            x1: captionEnd,
            x2: verdictX - 4,
            stroke: GREY,
            strokeDasharray: '1 3',
          }),
          plot.dot(nodes, { x: dotX, y: 'line', r: 5, fill: ({ node }) => color(node.prediction) }),
          plot.text(nodes, { ...text, x: dotX, dx: GAP, text: caption, title: ruleOf }),
          plot.text(leaves, { ...text, x: verdictX, text: verdict, fontWeight: 600 }),
        ],
      };
    },
  };
}
