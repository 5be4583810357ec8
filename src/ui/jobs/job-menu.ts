// What links to a job must know of it. A job's code loads when it is opened, but for the first's.
import type { JobView } from './job-views.ts';
import { retentionView } from './retention/view.ts';

export interface MenuEntry {
  readonly id: string;
  readonly title: string;
  /** A shorter title, for the row of tabs. */
  readonly tab?: string;
  load(): Promise<JobView>;
}

export const JOB_MENU: readonly MenuEntry[] = [
  {
    id: 'retention',
    title: 'Customer retention',
    tab: 'Retention',
    load: async () => retentionView,
  },
  {
    id: 'segmentation',
    title: 'Customer segments',
    tab: 'Segments',
    load: async () => (await import('./segmentation/view.ts')).segmentationView,
  },
  {
    id: 'sentiment',
    title: 'Review sentiment',
    tab: 'Sentiment',
    load: async () => (await import('./sentiment/view.ts')).sentimentView,
  },
  {
    id: 'churn',
    title: 'Churn monitoring',
    tab: 'Churn',
    load: async () => (await import('./churn/view.ts')).churnView,
  },
];

function tool(id: string, title: string): MenuEntry {
  return {
    id,
    title,
    load: async () => (await import('./workbench/view.ts')).TOOL_VIEWS.get(id) as JobView,
  };
}

export const TOOL_MENU: readonly MenuEntry[] = [
  tool('naive-bayes', 'Naive Bayes'),
  tool('kmeans', 'K-means'),
  tool('statistics', 'Statistics'),
  tool('pca', 'PCA'),
  tool('als', 'ALS'),
  tool('tf-idf', 'TF-IDF'),
];
