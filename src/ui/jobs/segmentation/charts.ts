import { bandOf } from '../../../jobs/segmentation/clusters.ts';
import type { SegmentationResult } from '../../../jobs/segmentation/index.ts';
import { MEASURES } from '../../../jobs/segmentation/survey.ts';
import { barChart } from '../../charts/bars.ts';
import { BLUE, colorOf, GREY } from '../../charts/chart.ts';
import type { Chart } from '../../charts/chart.ts';
import { compact } from '../../parts/format.ts';
import type { Histogram, Selection } from './queries.ts';

export const AXES = ['Days since the last purchase', 'Number of purchases', 'Total spent'];

export function trialChart(
  { trials, chosen }: SegmentationResult,
  measure: 'silhouette' | 'cost',
): Chart {
  const isSilhouette = measure === 'silhouette';
  return barChart({
    title: isSilhouette ? 'Silhouette by k' : 'Cost by k',
    note: isSilhouette ? 'Higher is better, and decides k.' : 'It always falls as k grows.',
    axes: [
      'Clusters',
      isSilhouette ? 'Silhouette (squared distances)' : 'Sum of squared distances',
    ],
    bars: trials.map((trial) => ({
      name: `k = ${trial.k}${isSilhouette ? `, ${bandOf(trial.silhouette).replace('no', 'none')}` : ''}`,
      value: trial[measure],
      color: trial.k === chosen.k ? BLUE : GREY,
    })),
    format: (value) => (isSilhouette ? value.toFixed(4) : value.toPrecision(4)),
  });
}

export function segmentChart(
  { bySegment }: Selection,
  chosen: string | undefined,
  choose: (segment: string) => void,
): Chart {
  const largest = bySegment.slice(0, 10);
  return barChart({
    title: bySegment.length > largest.length ? 'The ten largest segments' : 'Customers by segment',
    note: 'Digits for recency, frequency and value; 1 is best. Click a bar to filter.',
    axes: ['Segment', 'Customers'],
    bars: largest.map(({ segment, count }) => ({
      name: segment,
      value: count,
      color: chosen && segment !== chosen ? GREY : BLUE,
    })),
    format: (count) => count.toLocaleString('en'),
    onPick: (index) => choose(largest[index].segment),
  });
}

export function histogramChart(
  { bins, width }: Histogram,
  measure: number,
  { clusters }: SegmentationResult,
): Chart {
  return {
    title: MEASURES[measure],
    data: {
      columns: ['From', 'Cluster', 'Customers'],
      rows: bins.map(({ from, cluster, count }) => [from, clusters[cluster].name, count]),
    },
    options: (plot) => ({
      height: 190,
      marginTop: 8,
      marginLeft: 56,
      marginRight: 14,
      marginBottom: 40,
      x: {
        label: AXES[measure],
        labelAnchor: 'center',
        labelArrow: false,
        ticks: 4,
        tickFormat: compact,
      },
      y: {
        label: 'Customers',
        labelAnchor: 'center',
        labelArrow: false,
        ticks: 4,
        grid: true,
        tickFormat: compact,
      },
      color: { type: 'identity' },
      marks: [
        plot.rectY(bins, {
          x1: 'from',
          x2: ({ from }) => from + width,
          y: 'count',
          fill: ({ cluster }) => colorOf(cluster),
          insetRight: 0.5,
        }),
        plot.ruleY([0]),
      ],
    }),
  };
}
