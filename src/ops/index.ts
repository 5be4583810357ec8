// What users get as `ops`. Tracking, the registry and workflows hang on a running Percik, so only their types are here.
export type { ColumnKind, Pair } from './drift/compare.ts';
export { psi } from './drift/psi.ts';
export type { PsiOptions } from './drift/psi.ts';
export type { ColumnDrift, DriftOptions, DriftReport } from './drift/report.ts';
export { driftReport } from './drift/report.ts';
export { predict } from './predict.ts';
export type { PredictOptions } from './predict.ts';
export type { ModelVersion, RegisterOptions, RegisteredModel, Registry } from './registry.ts';
export type { ModelInput, SavableModel, Signature } from './signature.ts';
export { simulateBatch } from './simulation/simulate.ts';
export type { DriftKind, Simulation, SimulationOptions } from './simulation/simulate.ts';
export type { ActiveRun, ModelOptions } from './tracking/active-run.ts';
export type { MetricPoint, Run, RunInput, RunStatus } from './tracking/run.ts';
export type { Experiment, SearchOptions, StartRunOptions, Tracking } from './tracking/tracking.ts';
export { ManualClock } from './workflows/clock.ts';
export type { Clock } from './workflows/clock.ts';
export type { Dag, Task, TaskContext, TriggerRule } from './workflows/dag.ts';
export type {
  DagInfo,
  DagRun,
  LogLine,
  Outline as DagOutline,
  TaskInstance,
  TaskState,
} from './workflows/state.ts';
export type { Waiting as WaitOptions, Workflows } from './workflows/workflows.ts';
