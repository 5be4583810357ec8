import { inputsFirst } from '../../common/graph.ts';
import type { JobOptions } from '../../common/job-options.ts';
import { checkpointSource } from '../formats/checkpoint.ts';
import { inputsOf } from '../logical/plan.ts';
import type { Plan, Scan } from '../logical/plan.ts';
import { rddInputsOf } from '../logical/rdd-plan.ts';
import type { RddPlan } from '../logical/rdd-plan.ts';
import type { Source } from '../logical/source.ts';
import { saveCheckpoint } from '../physical/save-checkpoint.ts';
import type { Program } from '../runtime/program.ts';
import { withCaches } from './session.ts';
import type { Session } from './session.ts';

/**
 * For each checkpoint that has no rows yet, the plan that gives them. Its source is filled in where
 * it stands, so that every plan that was built on it is rid of the past at once.
 */
const pasts = new WeakMap<Source, Plan>();

/** A table with the columns of `past` and none of its steps. It has rows once it has been saved. */
export function newCheckpoint(past: Plan): Scan {
  const source = checkpointSource([]);
  pasts.set(source, past);
  return { kind: 'scan', source, columns: [...past.output.keys()], output: past.output };
}

function dependenciesOf(node: Plan | RddPlan): readonly (Plan | RddPlan)[] {
  if (!('output' in node)) return node.kind === 'rows' ? [node.plan] : rddInputsOf(node);
  if (node.kind === 'rdd') return [node.rdd];
  const past = node.kind === 'scan' && pasts.get(node.source);
  return past ? [past] : inputsOf(node);
}

/** The checkpoints that must be saved before a plan can run, the earliest first. */
function unsavedCheckpoints(root: Plan | RddPlan): Source[] {
  return inputsFirst(root, dependenciesOf).flatMap((node) =>
    node.kind === 'scan' && pasts.has(node.source) ? node.source : [],
  );
}

export async function saveCheckpoints(
  session: Session,
  root: Plan | RddPlan,
  options: JobOptions | undefined,
): Promise<void> {
  for (const source of unsavedCheckpoints(root)) {
    const past = pasts.get(source);
    if (!past) continue;
    const saved = await session.run(saveCheckpoint, { plan: withCaches(past, session) }, options);
    // Two actions may have saved it at once. The rows of the first stand.
    if (pasts.delete(source)) Object.assign(source, saved);
  }
}

/** Runs a program on a plan, after saving the checkpoints that it is the first to need. */
export function runAfterCheckpoints<Args, Result>(
  session: Session,
  root: Plan | RddPlan,
  program: Program<Args, Result>,
  args: Args,
  options: JobOptions | undefined,
): Promise<Result> {
  const run = (): Promise<Result> => session.run(program, args, options);
  // Without any, it is sent at once, and so stays ahead of whatever the caller does next.
  if (unsavedCheckpoints(root).length === 0) return run();
  return saveCheckpoints(session, root, { signal: options?.signal }).then(run);
}
