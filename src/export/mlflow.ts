import { checkOptions } from '../common/arguments.ts';
import type { JobOptions } from '../common/job-options.ts';
import type { SearchOptions, Tracking } from '../ops/tracking/tracking.ts';
import loader from './load_runs.py?raw';
import type { ExportedFiles } from './request.ts';

const VERSION = 1;

export type MLflowOptions = Pick<SearchOptions, 'experiments' | 'filter'> & JobOptions;

const INSTRUCTIONS = `# Runs from Percik

    pip install -r requirements.txt
    python load_runs.py --tracking-uri http://localhost:5000

Without \`--tracking-uri\`, MLflow's own default or \`MLFLOW_TRACKING_URI\` is used.
A run that was loaded before is passed over, so the script can be run again.
`;

export async function exportToMLflow(
  tracking: Tracking,
  options: MLflowOptions,
): Promise<ExportedFiles> {
  checkOptions('toMLflow', options, ['experiments', 'filter', 'signal', 'onProgress']);
  const { signal, onProgress, ...search } = options;
  const [found, runs, files] = [
    await tracking.searchRuns(search),
    [] as object[],
    {} as Record<string, Blob>,
  ];
  for (const { metrics: last, model: _, ...run } of found) {
    onProgress?.({ fraction: runs.length / found.length, message: `Exporting ${run.runName}` });
    const metrics = [];
    for (const key of Object.keys(last))
      for (const point of await tracking.getMetricHistory(run.runId, key))
        metrics.push({ key, ...point, value: String(point.value) });
    for (const name of run.artifacts)
      files[`artifacts/${run.runId}/${name}`] = await tracking.downloadArtifact(run.runId, name, {
        signal,
      });
    runs.push({ ...run, metrics });
  }
  const texts = {
    'runs.json': `${JSON.stringify({ version: VERSION, runs }, null, 1)}\n`,
    'load_runs.py': loader,
    'requirements.txt': 'mlflow>=3\n',
    'README.md': INSTRUCTIONS,
  };
  for (const [name, content] of Object.entries(texts)) files[name] = new Blob([content]);
  return { files, notes: [] };
}
