import { breathe } from '../parts/turns.ts';
import type { Plot } from './chart.ts';

let loading: Promise<Plot> | undefined;

/** A first chart is slow, as the browser compiles what it runs. Small ones spread that over turns. */
async function loadAndWarm(): Promise<Plot> {
  const plot = await import('./plot.ts');
  const channels = { x: '0', y: '1' };
  const rehearsals = [
    { axis: null },
    { axis: null, marks: [plot.text([[0, 0]], channels)] },
    { marks: [plot.line([[0, 0]], channels)] },
    { grid: true, marks: [plot.barX([[1, 'a']], channels)] },
  ];
  for (const options of rehearsals) {
    await breathe();
    plot.plot(options);
  }
  await breathe();
  return plot;
}

export function loadPlot(): Promise<Plot> {
  return (loading ??= loadAndWarm().catch((error: unknown) => {
    loading = undefined;
    throw error;
  }));
}
