// A job's exported PySpark, as a notebook that runs here.
import { newCell } from '../cells.ts';
import type { Cell, Notebook } from '../cells.ts';
import { fromIpynb } from '../ipynb.ts';

export interface Folders {
  /** Where the export's `data` folder is stored. */
  readonly input: string;
  readonly output: string;
}

const WRITTEN_TABLE = /\.write\s*\.parquet\(\s*(f"\{args\.output\}\/([^"]+)")/g;

const prose = (text: string): Cell => newCell('markdown', text);

/** The script only writes its tables, but a notebook should show them. */
function showing(endings: string): Cell[] {
  return [...endings.matchAll(WRITTEN_TABLE)].flatMap(([, path, name]) => [
    prose(`### ${name}`),
    newCell('code', `display(spark.read.parquet(${path}))`),
  ]);
}

/** `exported` is the text of the export's `job.ipynb`. */
export function pythonNotebookOf(exported: string, { input, output }: Folders): Notebook {
  const { cells, metadata } = fromIpynb(exported, 'job.ipynb');
  const given = ['--input', input, '--output', output].map((each) => JSON.stringify(each));
  const [opening, ...steps] = cells.map((cell) => ({
    ...cell,
    source: cell.source.replace(/^args = parser\.parse_args\(\[\]\)$/m, () => {
      return `args = parser.parse_args([${given.join(', ')}])`;
    }),
  }));
  const endings = steps[steps.length - 1];
  return {
    metadata,
    cells: [
      opening,
      prose(
        'This is the script that **Download for Spark** gives, cut into cells. It reads a copy of the job’s data. Run each cell with **Shift+Enter**.',
      ),
      ...steps.slice(0, -1),
      prose('## Results'),
      endings,
      ...showing(endings.source),
    ],
  };
}
