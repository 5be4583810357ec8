import type { ShownChart } from '../../notebook/outputs.ts';
import type { Chart } from './chart.ts';
import { boxChart, histogramChart } from './distributions.ts';
import { groupedBarChart } from './grouped-bars.ts';
import { pairChart } from './pairs.ts';
import { pieChart } from './pie.ts';

/** The chart that a cell's output stands for. */
export function shownChart(shown: ShownChart): Chart {
  switch (shown.kind) {
    case 'bars':
      return shown.columns.length > 2 ? groupedBarChart(shown) : pairChart(shown);
    case 'columns':
      return groupedBarChart(shown);
    case 'line':
    case 'area':
    case 'dots':
      return pairChart(shown);
    case 'pie':
      return pieChart(shown);
    case 'histogram':
      return histogramChart(shown);
    case 'box':
      return boxChart(shown);
  }
}
