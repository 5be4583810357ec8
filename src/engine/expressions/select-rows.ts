import type { NumberColumn } from '../columns/column.ts';
import { zeros } from '../columns/scratch.ts';
import { gatherInts, rowRange } from '../columns/take.ts';
import { dropNullRows, markRows, rowsMarked, rowsWithin } from '../compute/select.ts';
import { boundOf, comparableNumbersOf, overlap } from './bounds.ts';
import type { Bound } from './bounds.ts';
import { costOf, isHarmless } from './condition-cost.ts';
import { definitionOf } from './definitions.ts';
import type { Expr } from './expr.ts';
import type { Frame } from './frame.ts';

/** The rows where a condition is true, or else where it is false, in ascending order. Null is neither. */
export function selectRows(frame: Frame, condition: Expr, wanted = true): Int32Array {
  if (condition.kind === 'call') {
    const { select } = definitionOf(condition.name);
    if (select) return select(condition, frame, wanted);
  }
  const { values, validity } = frame.evaluate(condition) as NumberColumn;
  return dropNullRows(rowsMarked(values as Uint8Array, wanted), validity);
}

/** One condition, or several bounds on one column. */
interface Step {
  readonly conditions: Expr[];
  bound?: Bound;
}

function stepsOf(conditions: readonly Expr[], wanted: boolean): Step[] {
  const steps: Step[] = [];
  const byField = new Map<number, Required<Step>>();
  for (const condition of conditions) {
    const bound = wanted ? boundOf(condition) : undefined;
    if (bound?.operand.kind !== 'field') {
      steps.push({ conditions: [condition] });
      continue;
    }
    const earlier = byField.get(bound.operand.id);
    if (earlier) {
      earlier.conditions.push(condition);
      earlier.bound = { ...bound, range: overlap(earlier.bound.range, bound.range) };
    } else {
      const step = { conditions: [condition], bound };
      byField.set(bound.operand.id, step);
      steps.push(step);
    }
  }
  return steps;
}

function runStep(frame: Frame, { conditions, bound }: Step, wanted: boolean): Int32Array {
  if (bound) {
    const column = frame.evaluate(bound.operand);
    const numbers = comparableNumbersOf(column);
    if (numbers) return dropNullRows(rowsWithin(numbers, bound.range), column.validity);
  }
  return narrow(frame, conditions, (rest, condition) => selectRows(rest, condition, wanted));
}

/** Applies one or more tests, each to the rows that passed those before it. */
function narrow<Test>(
  frame: Frame,
  tests: readonly Test[],
  run: (rest: Frame, test: Test) => Int32Array,
): Int32Array {
  let rows = run(frame, tests[0]);
  for (let i = 1; i < tests.length && rows.length > 0; i++) {
    const passed = run(frame.subset(rows), tests[i]);
    if (passed.length < rows.length) rows = gatherInts(rows, passed);
  }
  return rows;
}

const SAMPLE_ROWS = 128;
/** With fewer rows, trying the steps on a sample costs more than their order can save. */
const LEAST_ROWS_TO_ORDER = 16_384;

/** Puts first the steps that drop most rows for their cost. */
function inBestOrder(frame: Frame, steps: Step[], wanted: boolean): Step[] {
  if (steps.length < 2 || frame.length < LEAST_ROWS_TO_ORDER) return steps;
  const stride = frame.length / SAMPLE_ROWS;
  const sample = frame.take(rowRange(0, SAMPLE_ROWS).map((i) => i * stride));
  const ranked = steps.map((step) => {
    const dropped = SAMPLE_ROWS - runStep(sample, step, wanted).length;
    return { step, rank: costOf(step.conditions[0], sample, frame.length) / (dropped + 1) };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ step }) => step);
}

/** Cuts the conditions into runs of harmless ones, and single others. */
function freeRuns(conditions: readonly Expr[], ansi: boolean): Expr[][] {
  const runs: Expr[][] = [];
  let mayJoin = false;
  for (const condition of conditions) {
    const isFree = isHarmless(condition, ansi);
    if (isFree && mayJoin) runs[runs.length - 1].push(condition);
    else runs.push([condition]);
    mayJoin = isFree;
  }
  return runs;
}

/**
 * The rows where all the conditions are `wanted`. One that might fail sees just the rows that those
 * written before it let through, so that a guard such as `b != 0 AND a / b > 1` works.
 */
export function selectWhereAll(
  frame: Frame,
  conditions: readonly Expr[],
  wanted: boolean,
): Int32Array {
  return narrow(frame, freeRuns(conditions, frame.ansi), (rest, run) => {
    const steps = inBestOrder(rest, stepsOf(run, wanted), wanted);
    return narrow(rest, steps, (passed, step) => runStep(passed, step, wanted));
  });
}

/** Setting found rows aside costs a pass, which pays once they are this share of those being tested. */
const SHARE_TO_SET_ASIDE = 0.3;

/** The rows where any condition is `wanted`. One that might fail sees no row that is found already. */
export function selectWhereAny(
  frame: Frame,
  conditions: readonly Expr[],
  wanted: boolean,
): Int32Array {
  const found = zeros(Uint8Array, frame.length);
  let open: Int32Array | undefined;
  let openFrame = frame;
  let newlyFound = 0;
  for (const condition of conditions) {
    const tolerated = isHarmless(condition, frame.ansi) ? SHARE_TO_SET_ASIDE * openFrame.length : 0;
    if (newlyFound > tolerated) {
      open = rowsMarked(found, false);
      openFrame = frame.take(open);
      newlyFound = 0;
    }
    const rows = selectRows(openFrame, condition, wanted);
    markRows(found, open ? gatherInts(open, rows) : rows);
    newlyFound += rows.length;
  }
  return rowsMarked(found, true);
}
