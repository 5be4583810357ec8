// The files around the translated steps.
import type { Settings } from '../engine/runtime/settings.ts';
import { preludeOf } from './imports.ts';
import { text, value } from './python/code.ts';
import type { Statements } from './python/statements.ts';

export interface Script extends Statements {
  readonly title: string;
  readonly settings: Settings;
  /** The file or folder that each argument stands for. */
  readonly inputs: ReadonlyMap<string, string>;
  readonly notes: readonly string[];
}

const oneLine = (words: string): string => words.replace(/[\p{C}\p{Zl}\p{Zp}\s]+/gu, ' ');
const flagOf = (name: string): string => `--${name.replaceAll('_', '-')}`;

function comment(words: string): string {
  return (oneLine(words).match(/\S.{0,96}(?=\s|$)|\S+/gu) ?? [])
    .map((line) => `# ${line}`)
    .join('\n');
}

function argumentsOf({ inputs }: Script, given: string): string {
  return [
    'parser = argparse.ArgumentParser()',
    'parser.add_argument("--input", default="data", help="the folder of data: local, hdfs:// or s3a://")',
    'parser.add_argument("--output", default="output", help="the folder for the results")',
    ...[...inputs].map(
      ([name, path]) => `parser.add_argument("${flagOf(name)}", help="in place of INPUT/${path}")`,
    ),
    'parser.add_argument("--auto-partition", action="store_true", help="leave partitioning to Spark")',
    `args = parser.parse_args(${given})`,
  ].join('\n');
}

function sessionOf({ title, settings }: Script): string {
  const { ansi, splitBytes, timeParserPolicy } = settings;
  const policy =
    timeParserPolicy === 'CORRECTED'
      ? ''
      : `\nspark.conf.set("spark.sql.legacy.timeParserPolicy", "${timeParserPolicy}")`;
  return `spark = SparkSession.builder.appName(${text(title)}).getOrCreate()
spark.conf.set("spark.sql.session.timeZone", "UTC")
spark.conf.set("spark.sql.ansi.enabled", ${value(ansi) as string})${policy}
spark.conf.set("spark.sql.variable.substitute", False)
if not args.auto_partition:
    # Seeded draws follow from the partitions, so these keep them as they were in the browser.
    spark.conf.set("spark.sql.files.maxPartitionBytes", ${splitBytes})
    spark.conf.set("spark.sql.files.openCostInBytes", ${splitBytes})
    spark.conf.set("spark.sql.shuffle.partitions", 1)
    spark.conf.set("spark.sql.adaptive.enabled", False)
    spark.conf.set("spark.sql.unionOutputPartitioning", False)`;
}

/** The script's parts, which a notebook has as cells. */
function sectionsOf(script: Script, givenArguments: string): string[][] {
  const { imports, helpers } = preludeOf(['argparse', 'SparkSession', ...script.words]);
  const setUp = [imports, argumentsOf(script, givenArguments), sessionOf(script)];
  return [setUp, helpers, [...script.steps, script.endings.join('\n')]];
}

export function scriptText(script: Script): string {
  const [setUp, helpers, steps] = sectionsOf(script, '');
  const opening = [
    '"""Exported from Percik. Run it with: spark-submit job.py"""',
    ...script.notes.map(comment),
  ];
  const parts = [
    [opening.join('\n\n'), ...setUp].join('\n\n'),
    ...helpers,
    [...steps, 'spark.stop()'].join('\n\n'),
  ];
  return `${parts.join(helpers.length > 0 ? '\n\n\n' : '\n\n')}\n`;
}

const markdown = (words: string): string => oneLine(words).replace(/[\\`*_<>[\]&$|!#]/g, '\\$&');

export function notebookText(script: Script): string {
  const opening = [`# ${markdown(script.title)}`, ...script.notes.map(markdown)].join('\n\n');
  const cells = [
    { cell_type: 'markdown', source: opening },
    ...sectionsOf(script, '[]')
      .flat()
      .map((source) => ({ cell_type: 'code', source, execution_count: null, outputs: [] })),
  ];
  const metadata = {
    kernelspec: { name: 'python3', display_name: 'Python 3', language: 'python' },
    language_info: { name: 'python' },
  };
  const numbered = cells.map((cell, i) => ({ id: `cell-${i}`, metadata: {}, ...cell }));
  return `${JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata, cells: numbered }, null, 1)}\n`;
}

export function instructionsText(
  { title, notes, inputs }: Script,
  outputs: readonly string[],
): string {
  const flags = [...inputs.keys()].map((name) => `\`${flagOf(name)}\``).join(', ');
  return `# ${markdown(title)}

It needs Python 3.10 and Java 17, or later ones. In this folder:

    pip install -r requirements.txt
    spark-submit job.py

That writes ${outputs.map((name) => `\`output/${name}\``).join(', ')}. Tables are Parquet.
\`job.ipynb\` has the same steps for Jupyter.

On a cluster, copy \`data\` to where every node can read it:

    spark-submit --master yarn job.py --input hdfs:///me/data --output hdfs:///me/output

${flags && `To read other files of the same columns, give ${flags}. `}For large data, add \`--auto-partition\`.
Spark then chooses the partitions, so seeded splits and models differ from the browser's, though not in quality.
A value that was worked out in the browser, such as a threshold, is a constant in the script.
${notes.length > 0 ? `\n## Differences\n\n${notes.map((note) => `- ${markdown(note)}\n`).join('')}` : ''}`;
}
