// What a script must import or define, going by the names in it.
import { CLASSES } from '../ml/classes.ts';
import { isInSpark } from './stage-kinds.ts';

const SOURCES = import.meta.glob<string>('./helpers/*.py', {
  query: '?raw',
  import: 'default',
  eager: true,
});

interface Definition {
  readonly name: string;
  readonly source: string;
}

/** The line that imports each name. */
const IMPORTS = new Map([
  ...[...CLASSES.values()].filter(isInSpark).map(({ declaration }) => {
    const { kind, sparkPackage } = declaration;
    return [kind, `from pyspark.${sparkPackage} import ${kind}`] as const;
  }),
  ...Object.entries({
    argparse: 'import argparse',
    F: 'from pyspark.sql import functions as F',
    SparkSession: 'from pyspark.sql import SparkSession',
    Summarizer: 'from pyspark.ml.stat import Summarizer',
    VectorUDT: 'from pyspark.ml.linalg import VectorUDT',
    Window: 'from pyspark.sql import Window',
    array_to_vector: 'from pyspark.ml.functions import array_to_vector',
    vector_to_array: 'from pyspark.ml.functions import vector_to_array',
  }),
]);

/** The helpers' functions, classes and constants, each after those that it needs. */
const DEFINITIONS: Definition[] = [];

for (const path of Object.keys(SOURCES).sort()) {
  const [header, ...blocks] = SOURCES[path].trim().split('\n\n\n');
  for (const [, from = '', names] of header.matchAll(/^(from \w\S* )?import (.+)$/gm))
    for (const name of names.split(', '))
      IMPORTS.set(name.split(' ').at(-1) as string, `${from}import ${name}`);
  for (const source of blocks)
    DEFINITIONS.push({ name: /^(?:def |class )?(\w+)/m.exec(source)?.[1] as string, source });
}

/** Names that no variable may take. */
export const KNOWN_NAMES = [...IMPORTS.keys(), ...DEFINITIONS.map(({ name }) => name)];

function namesIn(source: string): string[] {
  return source.replace(/""".*?"""|"[^"\n]*"|#[^\n]*/gs, '').match(/(?<![.\w])[a-z_]\w*/gi) ?? [];
}

function importLines(names: ReadonlySet<string>): string {
  const modules = new Map<string, string[]>();
  for (const line of [...names].flatMap((name) => IMPORTS.get(name) ?? []).sort()) {
    const [, opening, name] = /^(from \S+ import |)(.*)$/.exec(line) as string[];
    modules.set(opening || line, [...(modules.get(opening || line) ?? []), name]);
  }
  const lines = [...modules].map(([opening, all]) => {
    if (!opening.startsWith('from')) return opening;
    const line = opening + all.join(', ');
    return line.length <= 100
      ? line
      : `${opening}(\n${all.map((name) => `    ${name},\n`).join('')})`;
  });
  const group = (isInstalled: boolean): string =>
    lines
      .filter((line) => /pyspark|numpy/.test(line) === isInstalled)
      .sort((a, b) => Number(a.startsWith('from')) - Number(b.startsWith('from')))
      .join('\n');
  return `${group(false)}\n\n${group(true)}`;
}

export function preludeOf(words: Iterable<string>): { imports: string; helpers: string[] } {
  const [names, helpers] = [new Set<string>(), [] as string[]];
  function need(name: string): void {
    if (names.has(name)) return;
    names.add(name);
    const source = DEFINITIONS.find((each) => each.name === name)?.source;
    if (source === undefined) return;
    namesIn(source).forEach(need);
    helpers.push(source);
  }
  for (const word of words) need(word);
  return { imports: importLines(names), helpers };
}
