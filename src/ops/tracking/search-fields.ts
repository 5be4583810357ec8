// What a search can name, as `metrics.auc`.
import { PercikError, unsupported } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { entryOf } from '../../engine/types/values/from-js.ts';
import type { Run } from './run.ts';

export type Cell = string | number;

export interface Field {
  readonly group: 'metrics' | 'params' | 'tags' | 'attributes' | 'datasets';
  readonly isNumeric: boolean;
  /** Empty if the run lacks it. Only datasets can give several. */
  read(run: Run): Cell[];
}

/** Captures a group, if there is one, and a name. */
export const FIELD = String.raw`(?:\x60?(\w+)\x60?\.)?("[^"]+"|\x60[^\x60]+\x60|[\p{L}\d_.]+)`;

const GROUPS: Readonly<Record<string, Field['group']>> = {
  metric: 'metrics',
  param: 'params',
  parameter: 'params',
  tag: 'tags',
  attribute: 'attributes',
  attr: 'attributes',
  run: 'attributes',
  dataset: 'datasets',
};
const ATTRIBUTES: Readonly<Record<string, keyof Run>> = {
  run_id: 'runId',
  run_name: 'runName',
  'run name': 'runName',
  status: 'status',
  start_time: 'startTime',
  created: 'startTime',
  end_time: 'endTime',
  experiment: 'experiment',
};

export function refuse(message: string): never {
  throw new PercikError('SYNTAX_ERROR', message);
}

function attribute(name: string, written: string): Field {
  if (name === 'user_id' || name === 'artifact_uri')
    throw unsupported(`MLflow's attribute ${name}`, 'Set a tag, and search by that.');
  const key =
    entryOf(ATTRIBUTES, name.toLowerCase()) ??
    Object.values(ATTRIBUTES).find((each) => each === name) ??
    refuse(
      `A run has no attribute "${name}". For a metric, write metrics.${written}. ${suggest(name, Object.keys(ATTRIBUTES))}`,
    );
  return {
    group: 'attributes',
    isNumeric: key.endsWith('Time'),
    read: (run) => present(run[key] as Cell),
  };
}

function dataset(name: string): Field {
  if (name === 'context')
    throw unsupported("a dataset's context", 'Search by datasets.name, which is its path.');
  if (name !== 'name' && name !== 'digest')
    refuse(`A dataset has no "${name}". Write datasets.name or datasets.digest.`);
  return {
    group: 'datasets',
    isNumeric: false,
    read: ({ inputs }) => inputs.map(({ path, checksum }) => (name === 'name' ? path : checksum)),
  };
}

function present(value: Cell | undefined): Cell[] {
  return value === undefined ? [] : [value];
}

export function fieldOf(prefix = 'attributes', written: string): Field {
  const name = written.replace(/^["`](.*).$/, '$1');
  const group =
    entryOf(GROUPS, prefix.toLowerCase().replace(/s$/, '')) ??
    refuse(
      `A search has no "${prefix}". Write metrics, params, tags, attributes or datasets before the dot.`,
    );
  if (group === 'attributes') return attribute(name, written);
  if (group === 'datasets') return dataset(name);
  // MLflow keeps a run's name as this tag too.
  const isRunName = group === 'tags' && name === 'mlflow.runName';
  return {
    group,
    isNumeric: group === 'metrics',
    read: (run) =>
      present(entryOf<Cell>(run[group], name) ?? (isRunName ? run.runName : undefined)),
  };
}
