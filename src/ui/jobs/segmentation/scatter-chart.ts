import type { RenderFunction } from '@observablehq/plot';
import type { SegmentationResult } from '../../../jobs/segmentation/index.ts';
import { colorOf, legendOf } from '../../charts/chart.ts';
import type { Chart } from '../../charts/chart.ts';
import { compact } from '../../parts/format.ts';
import { AXES } from './charts.ts';
import type { Cloud } from './queries.ts';
import { paintDots } from './scatter.ts';
import type { Scale } from './scatter.ts';

interface ScatterOptions extends Pick<Chart, 'title' | 'note' | 'wholeCsv'> {
  readonly cloud: Cloud;
  readonly groups?: ArrayLike<number>;
  /** The measure on the vertical axis. */
  readonly measure: number;
  /** Where each centre has been, in the measures' own units. The last is where it is. */
  readonly trails: readonly (readonly (readonly number[])[])[];
}

/** Powers of ten; or where fewer than three fit, how many even ticks the scale should choose. */
function ticksOf(least: number, most: number, constant: number): number[] | number {
  const powers = Array.from({ length: 13 }, (_, power) => 10 ** power);
  const ticks = [0, ...powers, ...powers.map((power) => -power)].filter(
    (tick) => tick >= least && tick <= most && (tick === 0 || Math.abs(tick) >= constant / 2),
  );
  return ticks.length >= 3 ? ticks : 4;
}

export function scatterChart(
  { clusters, ranges, edges }: SegmentationResult,
  { cloud, groups, measure, trails, ...caption }: ScatterOptions,
): Chart {
  const steps = trails.flatMap((trail, cluster) =>
    trail.map((centre) => ({ x: centre[0], y: centre[measure], cluster })),
  );
  const centres = trails.map((trail, cluster) => ({
    x: trail[trail.length - 1][0],
    y: trail[trail.length - 1][measure],
    cluster,
  }));
  let painting: Promise<void> | undefined;
  const dots: RenderFunction = (_, { x, y }, __, { width, height }) => {
    const image = document.createElementNS('http://www.w3.org/2000/svg', 'image');
    const points = { xs: cloud.measures[0], ys: cloud.measures[measure], groups };
    painting = paintDots(points, x as Scale, y as Scale, width, height).then((href) => {
      for (const [name, value] of Object.entries({ href, width, height }))
        image.setAttribute(name, String(value));
    });
    return image;
  };
  const [least, most] = ranges[measure];
  // Below this the scale is linear, so that zero and refunds fit without taking half the height.
  const constant = measure === 1 ? 1 : Math.abs(edges.Monetary[0]) / 2 || 1;
  const ticks = ticksOf(least, most, constant);
  return {
    ...caption,
    legend: legendOf(clusters.map(({ name }) => name)),
    data: {
      columns: ['Centre of', 'Iteration', ...AXES],
      rows: trails.flatMap((trail, i) =>
        trail.map((centre, iteration) => [clusters[i].name, iteration, ...centre]),
      ),
    },
    finish: () => painting,
    options: (plot) => ({
      height: 340,
      marginTop: 10,
      marginLeft: 66,
      marginBottom: 40,
      inset: 8,
      x: { domain: ranges[0], label: AXES[0], labelAnchor: 'center', labelArrow: false },
      y: {
        domain: ranges[measure],
        type: 'symlog',
        ticks,
        tickFormat: compact,
        constant,
        label: `${AXES[measure]} (log scale)`,
        labelAnchor: 'center',
        labelArrow: false,
        grid: true,
      },
      color: { type: 'identity' },
      marks: [
        dots,
        plot.line(steps, { x: 'x', y: 'y', z: 'cluster', strokeWidth: 1.5 }),
        plot.dot(centres, {
          x: 'x',
          y: 'y',
          r: 7,
          fill: ({ cluster }) => colorOf(cluster),
          stroke: 'currentColor',
          strokeWidth: 2,
        }),
      ],
    }),
  };
}
