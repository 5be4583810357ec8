import { liftCells, sentencesOf } from '../lift/cells.js';

/**
 * A job's steps are one function, which the job runs. `./steps.ts?cells` gives the same code as a
 * notebook's cells, and `./steps.ts?sentences` just what each step says of itself.
 */
export function jobSteps() {
  return {
    name: 'percik:job-steps',
    enforce: 'pre',
    load: {
      filter: { id: /\?(cells|sentences)$/ },
      async handler(id) {
        const [path, form] = id.split('?');
        const watch = (file) => this.addWatchFile(file);
        const lifted = form === 'cells' ? await liftCells(path, watch) : sentencesOf(path, watch);
        return `export default ${JSON.stringify(lifted)};`;
      },
    },
  };
}
