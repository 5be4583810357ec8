import { ml, PercikError } from '../../index.ts';
import type { DataFrame, JobOptions, Percik } from '../../index.ts';
import { smallTable, stepsOf, withCache } from '../job.ts';
import type { Job, Keep, RunOptions, SmallTable } from '../job.ts';
import { adding } from '../sql-stages.ts';
import { als } from './als.ts';
import { FEATURES, stageOf } from './features.ts';
import { kMeans } from './kmeans.ts';
import { naiveBayes } from './naive-bayes.ts';
import { pca } from './pca.ts';
import { statistics } from './statistics.ts';
import { surveyTool } from './survey.ts';
import type { ToolSurvey } from './survey.ts';
import { tfIdf } from './tf-idf.ts';
import type { Outcome, Report, Tool, ToolSettings } from './tool.ts';

export const TOOLS: readonly Tool[] = [naiveBayes, kMeans, statistics, pca, als, tfIdf];

export interface ToolResult extends Report {
  /** The folder that holds the tables and files. */
  readonly output: string;
  readonly tables: readonly (SmallTable & { readonly name: string; readonly count: number })[];
  readonly files: readonly string[];
}

const SHOWN_ROWS = 100;
/** A longer cell is cut short on the page, and whole in the saved table. */
const SHOWN_CHARACTERS = 300;

/** Nothing is replaced: if the folder is taken, it gets a number. */
async function freeFolder(spark: Percik, wanted: string): Promise<string> {
  const stem = wanted.trim().replace(/\/+$/, '');
  if (!stem)
    throw new PercikError(
      'INVALID_PATH',
      'The result has nowhere to go. Give an output folder, such as /output/mine.',
    );
  for (let copy = 1; ; copy++) {
    const folder = copy > 1 ? `${stem}-${copy}` : stem;
    if (!(await spark.fs.exists(folder))) return folder;
  }
}

async function loadModel(
  tool: Tool,
  spark: Percik,
  path: string,
  table: DataFrame,
  options: JobOptions,
): Promise<ml.PipelineModel> {
  const model = await ml.load<ml.PipelineModel>(spark, path, options);
  // The first stage of every tab's pipeline makes its own copies of the user's columns.
  if (
    model.kind !== 'PipelineModel' ||
    (model.stages[0] as ml.Model | undefined)?.kind !== 'SQLTransformer' ||
    !stageOf(model, tool.modelKind ?? '')
  )
    throw new PercikError(
      'INVALID_ARGUMENT',
      `${path} is not a model that the ${tool.title} tab saved. Choose one that is, or fit a new one.`,
    );
  try {
    model.stages[0].transform(table);
  } catch (error) {
    const { code, message } = error as PercikError;
    throw new PercikError(code, `The model needs the columns that it was fitted on. ${message}`);
  }
  // Its last stage only names the answers, as the tab will.
  return new ml.PipelineModel(model.stages.slice(0, -1));
}

function inUsersWords(error: PercikError): never {
  const inner = `the column "${FEATURES}"`;
  throw error.message.includes(inner)
    ? new PercikError(error.code, error.message.replace(inner, 'a chosen column'))
    : error;
}

function checkRoles({ roles }: Tool, { columns }: ToolSettings): void {
  const needed = roles.filter(({ isOptional }) => !isOptional);
  for (const [i, { name, label }] of needed.entries()) {
    if (!columns[name])
      throw new PercikError(
        'INVALID_ARGUMENT',
        `The table has no column that can be the ${label.toLowerCase()}. Choose another table.`,
      );
    if (needed.slice(0, i).some((other) => columns[other.name] === columns[name]))
      throw new PercikError(
        'INVALID_ARGUMENT',
        `The column "${columns[name]}" is chosen twice. Choose another as the ${label.toLowerCase()}.`,
      );
  }
}

async function save(
  spark: Percik,
  { tables, texts = {}, model, answers = {} }: Outcome,
  output: string,
  keep: Keep,
  options: JobOptions,
): Promise<Pick<ToolResult, 'tables' | 'files'>> {
  const { signal } = options;
  const shorten = <Cell>(cell: Cell): Cell | string =>
    typeof cell === 'string' && cell.length > SHOWN_CHARACTERS
      ? `${cell.slice(0, SHOWN_CHARACTERS)}…`
      : cell;
  const firstRows = [];
  for (const [name, table] of Object.entries(tables)) {
    const kept = keep(table.select('*'));
    await kept.write.parquet(`${output}/${name}`, options);
    const { columns, rows } = await smallTable(kept, SHOWN_ROWS, { signal });
    firstRows.push({
      name,
      columns,
      rows: rows.map((row) => row.map(shorten)),
      count: await kept.count({ signal }),
    });
  }
  const files = Object.entries(texts).map(([name, text]): [string, Blob] => [
    name,
    new Blob([text]),
  ]);
  if (model)
    files.push([
      'model.percik',
      await new ml.PipelineModel([...model.stages, adding(answers)]).toBlob(),
    ]);
  for (const [name, file] of files) await spark.fs.put(file, `${output}/${name}`, { signal });
  return { tables: firstRows, files: files.map(([name]) => name) };
}

export function toolJob(tool: Tool): Job<ToolSurvey, ToolSettings, ToolResult> {
  const { id, title, summary, sample, readOptions } = tool;
  async function run(
    table: DataFrame,
    _: ToolSurvey,
    settings: ToolSettings,
    options: RunOptions,
    keep: Keep,
  ): Promise<ToolResult> {
    const [{ spark, signal }, step] = [options, stepsOf(options, 2)];
    await freeFolder(spark, settings.output);
    const rows = await table.count({ signal });
    if (rows === 0)
      throw new PercikError('EMPTY_DATA', 'The table has no rows. Choose another file.');
    const saved = settings.model
      ? await loadModel(tool, spark, settings.model, table, { signal })
      : undefined;
    if (!saved) checkRoles(tool, settings);
    const outcome = await tool
      .run({
        spark,
        table,
        rows,
        settings,
        saved,
        keep,
        fitting: step(saved ? 'Predicting' : 'Fitting'),
        quietly: { signal },
      })
      .catch(inUsersWords);
    const { finding, isWarning = false, metrics = {}, headlines, notes, figures } = outcome;
    options.share?.({
      results: outcome.shared ?? outcome.tables,
      ...(outcome.model && !saved && { models: { model: outcome.model } }),
      steps: { table },
    });
    const output = await freeFolder(spark, settings.output);
    try {
      const stored = await save(
        spark,
        { ...outcome, model: saved ? undefined : outcome.model },
        output,
        keep,
        step('Saving the result'),
      );
      return { finding, isWarning, metrics, headlines, notes, figures, output, ...stored };
    } catch (error) {
      await spark.fs.rm(output, { recursive: true }).catch(() => undefined);
      throw error;
    }
  }
  return {
    id,
    title,
    summary,
    sample,
    readOptions,
    portable: ['model', 'output'],
    survey: (table, wanted, options) => surveyTool(tool, table, wanted, options),
    run: withCache(run),
    logged: ({ metrics = {}, output, files }) => ({
      metrics,
      model: files.includes('model.percik') ? { path: `${output}/model.percik` } : undefined,
    }),
  };
}
