import type { ops } from '../../../index.ts';
import type { Day } from '../../../jobs/churn/timeline.ts';
import { BLUE, GREY, namedAxis } from '../../charts/chart.ts';
import type { Chart } from '../../charts/chart.ts';
import { lineChart } from '../../charts/lines.ts';
import type { Point } from '../../charts/lines.ts';

const MOST_BUCKETS = 24;

export function timelineCharts(days: readonly Day[], measure: string): Chart[] {
  const points = (read: (day: Day) => number | undefined): Point[] =>
    days.flatMap((day): Point[] => (read(day) === undefined ? [] : [[day.day, Number(read(day))]]));
  const xDomain = [0, Math.max(7, days.length - 1)] as const;
  return [
    lineChart({
      title: 'Drift of each batch',
      note: 'Above the dashed line is drift.',
      axes: ['Day', 'Largest PSI'],
      lines: [{ name: 'PSI', points: points(({ inspection }) => inspection?.psi) }],
      reference: 0.1,
      yType: 'sqrt',
      isFromZero: true,
      xDomain,
    }),
    lineChart({
      title: "The champion's quality on each batch",
      note: 'Each upright line is a training: solid if that version was promoted, and dashed if not.',
      axes: ['Day', measure],
      lines: [
        {
          name: measure,
          points: points(
            ({ day, inspection, trainings }) =>
              (day === 0 ? trainings[0] : inspection?.champion)?.quality,
          ),
        },
      ],
      events: days.flatMap(({ day, trainings }) =>
        trainings.slice(-1).map(({ version, isPromoted }) => ({
          x: day,
          text: `v${version}`,
          isFaint: !isPromoted,
        })),
      ),
      xDomain,
    }),
  ];
}

export function overlayChart({ column, reasons, distribution }: ops.ColumnDrift): Chart {
  const buckets = distribution.filter(
    (_, i) => i < MOST_BUCKETS - 1 || i === distribution.length - 1,
  );
  return {
    title: `${column}, before and now`,
    note: reasons.join(' '),
    legend: [
      { label: 'The reference', color: GREY },
      { label: 'This batch', color: BLUE },
    ],
    data: {
      columns: [column, 'The reference', 'This batch'],
      rows: distribution.map(({ label, reference, current }) => [label, reference, current]),
    },
    options(plot, width) {
      const { margin, scale } = namedAxis(
        buckets.map(({ label }) => label),
        width * 0.36,
      );
      const y = (_: unknown, i: number): number => i;
      return {
        height: 44 + 24 * buckets.length,
        marginTop: 4,
        marginBottom: 40,
        marginLeft: margin,
        x: {
          label: 'Share of the values',
          labelAnchor: 'center',
          labelArrow: false,
          grid: true,
          tickFormat: '.0%',
          ticks: 5,
        },
        y: { ...scale, padding: 0.15 },
        marks: [
          plot.barX(buckets, { x: 'reference', y, fill: GREY, fillOpacity: 0.5 }),
          plot.barX(buckets, { x: 'current', y, fill: BLUE, insetTop: 5, insetBottom: 5 }),
        ],
      };
    },
  };
}
