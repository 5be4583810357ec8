// MLflow's search language: comparisons joined by AND.
import type { Run } from './run.ts';
import { FIELD, fieldOf, refuse } from './search-fields.ts';
import type { Cell, Field } from './search-fields.ts';

const TEXT = String.raw`(?:'(?:[^']|'')*'|"[^"]*")`;
const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const AGAINST_VALUE = String.raw`(?<sign><=|>=|!=|[=<>]|\bi?like\b)\s*(?<value>${TEXT}|${NUMBER})`;
const AGAINST_LIST = String.raw`\bin\s*\(\s*(?<list>${TEXT}(?:\s*,\s*${TEXT})*)\s*,?\s*\)`;
const AGAINST_NULL = String.raw`\bis\s+(?<notNull>not\s+)?null\b`;
const COMPARISON = new RegExp(
  String.raw`^\s*${FIELD}\s*(?:${AGAINST_VALUE}|(?<notIn>\bnot\s+)?${AGAINST_LIST}|${AGAINST_NULL})\s*(?:and\b(?!\s*$)|$)`,
  'iu',
);
const ORDER = new RegExp(String.raw`^\s*${FIELD}(?:\s+(asc|desc))?\s*$`, 'iu');

const TESTS: Readonly<Record<string, (a: Cell, b: Cell) => boolean>> = {
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const unquoted = (written: string): string => written.slice(1, -1).replaceAll("''", "'");
const asNumber = (cell: Cell): number => (String(cell).trim() === '' ? NaN : Number(cell));

function likeMatcher(pattern: string, flags: string): RegExp {
  const source = pattern.replace(/%+|[^]/gu, (part) =>
    part[0] === '%' ? '.*' : part === '_' ? '.' : part.replace(/[$()*+.?[\\\]^{|}]/, '\\$&'),
  );
  return new RegExp(`^${source}$`, `su${flags}`);
}

function valueTest(operator: string, written: string): (cell: Cell) => boolean {
  const isText = /^['"]/.test(written);
  const wanted = isText ? unquoted(written) : Number(written);
  if (!operator.endsWith('like'))
    return (cell) => TESTS[operator](isText ? cell : asNumber(cell), wanted);
  const like = likeMatcher(String(wanted), operator === 'ilike' ? 'i' : '');
  return (cell) => like.test(String(cell));
}

function comparisonOf(match: RegExpExecArray): (run: Run) => boolean {
  const [, group, name] = match;
  const { sign, value, list, notIn, notNull } = match.groups as Partial<Record<string, string>>;
  const { isNumeric, read } = fieldOf(group, name);
  if (isNumeric && (list || /^['"]/.test(value ?? '') || /like/i.test(sign ?? '')))
    refuse(
      `${name} is a number. Compare it by =, !=, <, <=, > or >= with a number that has no quotes.`,
    );
  if (sign && value) {
    const test = valueTest(sign.toLowerCase(), value);
    return (run) => read(run).some(test);
  }
  if (!list) return (run) => (notNull ? read(run).length > 0 : read(run).length === 0);
  const members = new Set<Cell>(list.match(new RegExp(TEXT, 'g'))?.map(unquoted));
  return (run) => read(run).some((cell) => (notIn ? !members.has(cell) : members.has(cell)));
}

/** A run that lacks a value matches only `IS NULL`. An unquoted number compares text as a number. */
export function parseFilter(text: string): (run: Run) => boolean {
  const tests: ((run: Run) => boolean)[] = [];
  let rest = text;
  while (rest.trim()) {
    const match =
      COMPARISON.exec(rest) ??
      refuse(
        `The filter cannot be read from "${rest.trim()}". Write comparisons joined by AND, such as metrics.auc > 0.8 AND params.model IN ('tree', 'forest').`,
      );
    tests.push(comparisonOf(match));
    rest = rest.slice(match[0].length);
  }
  return (run) => tests.every((test) => test(run));
}

/** Parameters that are numbers go by size, and before those that are text. */
function compareCells(a: Cell, b: Cell, { group }: Field): number {
  const rank = (cell: Cell): number => (Number.isNaN(asNumber(cell)) ? Infinity : Number(cell));
  const bySize = group === 'params' ? rank(a) - rank(b) : 0;
  return bySize || (a < b ? -1 : 1);
}

/** Runs that lack a value come last either way. */
export function parseOrder(terms: readonly string[]): (a: Run, b: Run) => number {
  const orders = terms.map((term) => {
    const [, group, name, direction] =
      ORDER.exec(term) ??
      refuse(`The order "${term}" cannot be read. Write one such as "metrics.auc DESC".`);
    const field = fieldOf(group, name);
    if (field.group === 'datasets')
      refuse(
        'Runs cannot be ordered by their datasets. Name a metric, parameter, tag or attribute.',
      );
    return { field, sign: direction?.toLowerCase() === 'desc' ? -1 : 1 };
  });
  return (a, b) => {
    for (const { field, sign } of orders) {
      const x = field.read(a).at(0);
      const y = field.read(b).at(0);
      if (x === y) continue;
      if (x === undefined || y === undefined) return x === undefined ? 1 : -1;
      return sign * compareCells(x, y, field);
    }
    return 0;
  };
}
