import { PercikError } from '../../index.ts';
import type { DataFrame } from '../../index.ts';
import { withCache } from '../job.ts';
import type { Job, Keep, RunOptions } from '../job.ts';
import { stepContext } from '../steps.ts';
import { als } from './als/index.ts';
import { kMeans } from './kmeans/index.ts';
import { naiveBayes } from './naive-bayes/index.ts';
import { freeName, hasName } from '../columns.ts';
import { freeFolder, MODEL_FILE, store } from './output.ts';
import type { Stored } from './output.ts';
import { pca } from './pca/index.ts';
import { checkModel } from './saved-models.ts';
import { statistics } from './statistics/index.ts';
import { problemOf, surveyTool } from './survey.ts';
import type { ToolSurvey } from './survey.ts';
import { tfIdf } from './tf-idf/index.ts';
import type { Answers, Report, Tool, ToolSettings } from './tool.ts';

export const TOOLS: readonly Tool[] = [naiveBayes, kMeans, statistics, pca, als, tfIdf];

export type ToolResult = Report & Stored;

/** The vector of features is ours, and the user knows no column by its name. */
function inUsersWords(error: PercikError): never {
  const message = error.message
    .replace(/the column "_features[_\d]*"/, 'a chosen column')
    .replace(/"_features[_\d]*"/, 'the chosen columns');
  throw message === error.message ? error : new PercikError(error.code, message);
}

function renamings({ columns }: DataFrame, answers: Answers): string[] {
  return Object.keys(answers)
    .filter((name) => hasName(columns, name))
    .map(
      (name) =>
        `The table has its own column "${columns.find((own) => hasName([own], name))}", so the new one is named "${freeName(columns, name)}".`,
    );
}

export function toolJob(tool: Tool): Job<ToolSurvey, ToolSettings, ToolResult> {
  async function run(
    table: DataFrame,
    survey: ToolSurvey,
    settings: ToolSettings,
    options: RunOptions,
    keep: Keep,
  ): Promise<ToolResult> {
    const context = stepContext({ table, survey, settings, keep }, options, (tool.fits ?? 1) + 1);
    const { spark, quietly } = context;
    const bench = { ...context, rows: await table.count(quietly) };
    if (bench.rows === 0)
      throw new PercikError('EMPTY_DATA', 'The table has no rows. Choose another file.');
    const problem = problemOf(tool, survey, settings);
    if (problem) throw new PercikError('INVALID_ARGUMENT', problem);
    // A path that cannot be used is refused before the work, and not after it.
    await freeFolder(spark, settings.output);
    if (settings.model) await checkModel(tool, spark, settings.model, table, quietly);

    const outcome = await tool.run(bench).catch(inUsersWords);
    const { tables, shared, texts, model, answers = {}, ...report } = outcome;
    options.share?.({
      results: shared ?? tables,
      ...(model && !settings.model && { models: { model } }),
      steps: { table },
    });
    return {
      isWarning: false,
      ...report,
      notes: [...renamings(table, answers), ...report.notes],
      ...(await store(bench, outcome)),
    };
  }

  const { id, title, summary, sample, steps, readOptions } = tool;
  return {
    id,
    title,
    summary,
    sample,
    steps,
    readOptions,
    portable: ['model', 'output'],
    survey: (table, wanted, options) => surveyTool(tool, table, wanted, options),
    question: (survey, settings) => problemOf(tool, survey, settings),
    run: withCache(run),
    logged: ({ metrics = {}, output, files }) => ({
      metrics,
      model: files.includes(MODEL_FILE) ? { path: `${output}/${MODEL_FILE}` } : undefined,
    }),
  };
}
