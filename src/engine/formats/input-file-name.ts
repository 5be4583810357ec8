// The name becomes one more column of the scan, as a folder's value is. Other scans pay nothing.
import { unsupported } from '../../common/errors.ts';
import { literal, newField, refTo, replaceExpr } from '../expressions/expr.ts';
import type { Expr, Field } from '../expressions/expr.ts';
import { define, family } from '../functions/define.ts';
import { mapExprs } from '../logical/plan.ts';
import type { Plan, Scan } from '../logical/plan.ts';
import type { PlanFunction } from '../logical/prepare.ts';
import { CHECKPOINT } from './checkpoint.ts';

const NAME = 'input_file_name';

function severalSources(): Error {
  return unsupported(`${NAME}() over a join`, 'Add it as a column before the join.');
}

function uriOf(path: string): string {
  return `file://${encodeURI(path).replace(/[?#]/g, encodeURIComponent)}`;
}

function scanWithName(scan: Scan, name: Field): Scan {
  const { source, columns, output } = scan;
  const { first = Math.max(-1, ...columns) + 1, types = [], shared = [] } = source.folders ?? {};
  const values = source.paths.map((path, partition) => [
    ...(source.folders?.values[partition] ?? []),
    uriOf(path),
  ]);
  return {
    ...scan,
    source: { ...source, folders: { first, types: [...types, 'string'], values, shared } },
    columns: [...columns, first + types.length],
    output: [...output, name],
  };
}

/** The plan with one more field, last: each row's file. As in Spark it is '' after a shuffle or a cache. */
function withName(plan: Plan): Plan {
  const name = newField(NAME, { type: 'string', nullable: false });
  const output = [...plan.output, name];
  if (plan.kind === 'join') throw severalSources();
  if (plan.kind === 'scan' && plan.source.format !== CHECKPOINT) return scanWithName(plan, name);
  if (plan.kind === 'union') {
    const inputs = plan.inputs.map(withName);
    const columns = plan.columns.map((ids, i) => [...ids, nameIn(inputs[i]).id]);
    return { ...plan, inputs, columns, output };
  }
  if (plan.kind === 'project') {
    const input = withName(plan.input);
    return { ...plan, input, exprs: [...plan.exprs, refTo(nameIn(input))], output };
  }
  if (
    plan.kind === 'filter' ||
    plan.kind === 'sample' ||
    plan.kind === 'generate' ||
    plan.kind === 'broadcast' ||
    (plan.kind === 'repartition' && !plan.shuffles)
  ) {
    const input = withName(plan.input);
    return { ...plan, input, output: [...plan.output, nameIn(input)] };
  }
  const exprs = [...plan.output.map(refTo), literal('', 'string')];
  return { kind: 'project', input: plan, exprs, output };
}

function nameIn({ output }: Plan): Field {
  return output[output.length - 1];
}

const readingTheScan: Pick<PlanFunction, 'resolveIn'> = {
  resolveIn(plan) {
    if (!('input' in plan)) throw severalSources();
    const input = withName(plan.input);
    const toField = (part: Expr): Expr | undefined =>
      part.kind === 'call' && part.name === NAME ? refTo(nameIn(input)) : undefined;
    return mapExprs({ ...plan, input }, (expr) => replaceExpr(expr, toField));
  },
};

export const input_file_name = define({
  ...readingTheScan,
  name: NAME,
  doc: "The URI of the row's file. It is empty for other rows, and after a shuffle or a cache.",
  params: [],
  returns: 'string',
  nullable: false,
  positional: true,
});

export const FILE_FUNCTIONS = family(input_file_name);
