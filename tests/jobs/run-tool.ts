import { toolJob, TOOLS } from '../../src/jobs/workbench/index.ts';
import { runJob } from './run.ts';

export const toolOf = (id) => TOOLS.find((tool) => tool.id === id);

/** Gives a function that runs a tab of the workbench, and reads back what it saved. */
export function toolRunner(spark) {
  return async (id, table, wanted) => {
    const { result, settings } = await runJob(spark, toolJob(toolOf(id)), table, wanted);
    const rows = (name = 'result') =>
      spark.read.parquet(`${result.output}/${name}`).then((saved) => saved.collect());
    return {
      ...result,
      settings,
      rows,
      model: `${result.output}/model.percik`,
      figure: (title) => result.figures.find((each) => each.title === title),
    };
  };
}
