import type { JobRecord, TaskRecord } from '../../index.ts';
import type { SmallTable } from '../../jobs/job.ts';
import { BLUE, GREY } from '../charts/chart.ts';
import type { Chart } from '../charts/chart.ts';
import { formatBytes, formatDuration } from '../parts/format.ts';
import { STATES } from '../parts/states.ts';

export function stateOf(status: TaskRecord['status']): (typeof STATES)[string] {
  if (status === 'aborted') return { ...STATES.skipped, words: 'stopped' };
  return status === 'lost'
    ? { ...STATES.upstream_failed, words: 'lost' }
    : STATES[status === 'succeeded' ? 'success' : status];
}

export function stageTable({ stages }: JobRecord): SmallTable {
  const bytes = (count: number): string => (count > 0 ? formatBytes(count) : '0');
  return {
    columns: [
      'Stage',
      'Tasks done',
      'Time',
      'Rows in',
      'Rows out',
      'Read',
      'Shuffled',
      'Kept',
      'Spilled',
      'Steps',
    ],
    rows: stages.map(({ id, doneTasks, tasks, duration, metrics, name }) => [
      id,
      `${doneTasks} of ${tasks}`,
      duration === null ? 'running' : formatDuration(duration),
      metrics.rowsIn,
      metrics.rowsOut,
      ...[metrics.readBytes, metrics.shuffleBytes, metrics.keptBytes, metrics.spilledBytes].map(
        bytes,
      ),
      name,
    ]),
  };
}

const LANE_HEIGHT = 16;
const PALE_BLUE = '#56b4e9';

/** A bar for each task. An executor works on two at once, so it may have two lanes. */
export function timeline({ started, stages, tasks, taskCount }: JobRecord): Chart {
  const now = performance.timeOrigin + performance.now();
  const laneEnds = new Map<string, number[]>();
  const places = new Map(stages.map(({ id }, i) => [id, i]));
  const bars = tasks.map((task) => {
    const [from, ends] = [task.started - started, laneEnds.get(task.executorId) ?? []];
    const to = from + (task.duration ?? now - task.started);
    const free = ends.findIndex((end) => end <= from + 0.01);
    const lane = free < 0 ? ends.length : free;
    ends[lane] = to;
    laneEnds.set(task.executorId, ends);
    const shade = (places.get(task.stageId) ?? 0) % 2 ? PALE_BLUE : BLUE;
    const fill =
      task.status === 'succeeded'
        ? shade
        : task.status === 'running'
          ? GREY
          : stateOf(task.status).color;
    return { ...task, from, to, fill, lane: `${task.executorId} ${lane}` };
  });
  const lanes = [...new Set(bars.map(({ lane }) => lane))].sort((a, b) =>
    a.localeCompare(b, 'en', { numeric: true }),
  );
  const faults = (['lost', 'failed', 'aborted'] as const).filter((status) =>
    tasks.some((task) => task.status === status),
  );
  return {
    title: 'Tasks by executor',
    note: taskCount > tasks.length ? `The first ${tasks.length} of ${taskCount} tasks.` : undefined,
    legend: [
      { label: 'Done', color: BLUE },
      ...(stages.length > 1 ? [{ label: 'Done, in the next stage', color: PALE_BLUE }] : []),
      ...(tasks.some(({ status }) => status === 'running')
        ? [{ label: 'Running', color: GREY }]
        : []),
      ...faults.map((status) => ({
        label: stateOf(status).words.replace(/^./, (first) => first.toUpperCase()),
        color: stateOf(status).color,
      })),
    ],
    data: {
      columns: ['Stage', 'Partition', 'Executor', 'Status', 'Start (ms)', 'End (ms)'],
      rows: bars.map(({ stageId, partition, executorId, status, from, to }) => [
        stageId,
        partition,
        executorId,
        status,
        from,
        to,
      ]),
    },
    options: (plot) => ({
      height: 44 + LANE_HEIGHT * lanes.length,
      marginTop: 4,
      marginLeft: 84,
      marginBottom: 40,
      x: {
        label: 'Milliseconds since the job began',
        labelAnchor: 'center',
        labelArrow: false,
        grid: true,
        zero: true,
      },
      y: {
        domain: lanes,
        label: null,
        tickSize: 0,
        tickFormat: (lane: string) => (lane.endsWith(' 0') ? lane.slice(0, -2) : ''),
      },
      color: { type: 'identity' },
      marks: [
        plot.barX(bars, {
          x1: 'from',
          x2: 'to',
          y: 'lane',
          fill: 'fill',
          stroke: bars.length < 200 ? 'var(--plot-background)' : undefined,
          title: ({ stageId, partition, status }: TaskRecord) =>
            `Stage ${stageId}, partition ${partition}: ${status}`,
        }),
      ],
    }),
  };
}
