import { countRows, pickColumns } from '../runtime/batch-steps.ts';
import type { AnyStep } from '../runtime/step.ts';
import { handOver } from './hand-over.ts';
import { sampleColumns } from './measure-caches.ts';
import { runPipeline } from './operators/pipeline.ts';
import { buildTable } from './operators/probe.ts';
import { mergePartitions, sampleKeys } from './stages/exchange.ts';
import { sliceEach } from './stages/limit.ts';
import { countUp } from './stages/range.ts';
import { orderByDestination, packRows } from './stages/shuffle.ts';
import { measureRows } from './stages/sizes.ts';

export const QUERY_STEPS: readonly AnyStep[] = [
  runPipeline,
  buildTable,
  packRows,
  orderByDestination,
  handOver,
  sliceEach,
  countUp,
  mergePartitions,
  sampleKeys,
  sampleColumns,
  measureRows,
  pickColumns,
  countRows,
];
