// MLflow's search language: comparisons joined by AND.
import { PercikError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { entryOf } from '../../engine/values/from-js.ts';
import type { Run } from './run.ts';

type Cell = string | number | undefined;

interface Field {
  readonly isNumeric: boolean;
  read(run: Run): Cell;
}

const ATTRIBUTES: Readonly<Record<string, keyof Run>> = {
  run_id: 'runId',
  run_name: 'runName',
  status: 'status',
  start_time: 'startTime',
  end_time: 'endTime',
  experiment: 'experiment',
};
const FIELD = String.raw`(?:(\w+)\.)?("[^"]+"|\x60[^\x60]+\x60|[\p{L}\d_.]+)`;
const COMPARISON = new RegExp(
  String.raw`^\s*${FIELD}\s*(<=|>=|!=|[=<>]|\bi?like\b)\s*('(?:[^']|'')*'|"[^"]*"|[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(?:and\b(?!\s*$)|$)`,
  'iu',
);
const ORDER = new RegExp(String.raw`^\s*${FIELD}(?:\s+(asc|desc))?\s*$`, 'iu');

const TESTS: Readonly<Record<string, (a: string | number, b: string | number) => boolean>> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

function refuse(message: string): never {
  throw new PercikError('SYNTAX_ERROR', message);
}

function fieldOf(group = 'attributes', written: string): Field {
  const name = written.replace(/^["`](.*).$/, '$1');
  const kind = `${group.toLowerCase().replace(/s$/, '')}s`;
  if (kind === 'metrics' || kind === 'params' || kind === 'tags')
    return { isNumeric: kind === 'metrics', read: (run) => entryOf<Cell>(run[kind], name) };
  if (kind !== 'attributes')
    refuse(`A search has no "${group}". Write metrics, params, tags or attributes before the dot.`);
  const key = entryOf(ATTRIBUTES, name) ?? Object.values(ATTRIBUTES).find((each) => each === name);
  if (!key)
    refuse(
      `A run has no attribute "${name}". For a metric, write metrics.${written}. ${suggest(name, Object.keys(ATTRIBUTES))}`,
    );
  return { isNumeric: key.endsWith('Time'), read: (run) => run[key] as Cell };
}

function likeMatcher(pattern: string, flags: string): RegExp {
  const source = pattern.replace(/%+|[^]/g, (part) =>
    part[0] === '%' ? '.*' : part === '_' ? '.' : part.replace(/[$()*+.?[\\\]^{|}]/, '\\$&'),
  );
  return new RegExp(`^${source}$`, `s${flags}`);
}

/** A run that lacks a metric, parameter or tag matches no comparison of it. An unquoted number compares text as a number. */
export function parseFilter(text: string): (run: Run) => boolean {
  const tests: ((run: Run) => boolean)[] = [];
  for (let rest = text; rest.trim();) {
    const [whole, group, name, sign, written] =
      COMPARISON.exec(rest) ??
      refuse(
        `The filter cannot be read from "${rest.trim()}". Write comparisons joined by AND, such as metrics.auc > 0.8 AND params.model = 'forest'.`,
      );
    const [{ isNumeric, read }, isText, operator] = [
      fieldOf(group, name),
      /^['"]/.test(written),
      sign.toLowerCase(),
    ];
    if (isNumeric && isText)
      refuse(`${name} is a number, and cannot be compared with ${written}. Leave out the quotes.`);
    const wanted = isText ? written.slice(1, -1).replaceAll("''", "'") : Number(written);
    const like =
      operator.endsWith('like') && likeMatcher(String(wanted), operator === 'ilike' ? 'i' : '');
    tests.push((run) => {
      const value = read(run);
      return (
        value !== undefined &&
        (like ? like.test(String(value)) : TESTS[operator](isText ? value : Number(value), wanted))
      );
    });
    rest = rest.slice(whole.length);
  }
  return (run) => tests.every((test) => test(run));
}

/** Runs that lack a value come last either way. */
export function parseOrder(terms: readonly string[]): (a: Run, b: Run) => number {
  const { compare } = new Intl.Collator('en', { numeric: true });
  const orders = terms.map((term) => {
    const [, group, name, direction] =
      ORDER.exec(term) ??
      refuse(`The order "${term}" cannot be read. Write one such as "metrics.auc DESC".`);
    return { ...fieldOf(group, name), sign: direction?.toLowerCase() === 'desc' ? -1 : 1 };
  });
  return (a, b) => {
    for (const { read, sign } of orders) {
      const [x, y] = [read(a), read(b)];
      if (x === y) continue;
      if (x === undefined || y === undefined) return x === undefined ? 1 : -1;
      return sign * (Number(x) - Number(y) || compare(String(x), String(y)));
    }
    return 0;
  };
}
