import type { AnyStep } from '../runtime/step.ts';
import { aggregatePartition, dropRepeats, mergeAggregates } from './aggregate.ts';
import { handOver, packRows } from './exchange.ts';
import { explodeRows } from './generate.ts';
import { broadcastJoin, shuffledJoin } from './join.ts';
import { sliceAll, sliceEach } from './limit.ts';
import { countUp } from './range.ts';
import { deal, mergePartitions } from './repartition.ts';
import { expandRows, filterRows, projectRows, sampleRows } from './row-steps.ts';
import { sampleKeys, sortPartition } from './sort.ts';
import { computeWindows } from './window/window.ts';
import { countRows, pickColumns } from '../runtime/batch-steps.ts';

export const QUERY_STEPS: readonly AnyStep[] = [
  aggregatePartition,
  mergeAggregates,
  dropRepeats,
  packRows,
  handOver,
  explodeRows,
  shuffledJoin,
  broadcastJoin,
  sliceAll,
  sliceEach,
  countUp,
  mergePartitions,
  deal,
  projectRows,
  expandRows,
  filterRows,
  sampleRows,
  sortPartition,
  sampleKeys,
  computeWindows,
  pickColumns,
  countRows,
];
