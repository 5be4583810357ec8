import JobsPage from '../jobs/JobsPage.svelte';

export const PAGES = [
  { id: 'jobs', title: 'Jobs', load: async () => ({ default: JobsPage }) },
  { id: 'data', title: 'Data', load: () => import('../data/DataPage.svelte') },
  { id: 'notebook', title: 'Notebook', load: () => import('../notebook/NotebookPage.svelte') },
  { id: 'models', title: 'Models', load: () => import('../models/ModelsPage.svelte') },
  { id: 'workflows', title: 'Workflows', load: () => import('../workflows/WorkflowsPage.svelte') },
  { id: 'cluster', title: 'Cluster', load: () => import('../cluster/ClusterPage.svelte') },
];

export function pageOf(id: string | undefined): (typeof PAGES)[number] {
  return PAGES.find((page) => page.id === id) ?? PAGES[0];
}
