import { toolJob, TOOLS } from '../../../jobs/workbench/index.ts';
import { view } from '../job-views.ts';
import ToolForm from './ToolForm.svelte';
import ToolResult from './ToolResult.svelte';

export const TOOL_VIEWS = new Map(
  TOOLS.map((tool) => [tool.id, view({ job: toolJob(tool), Form: ToolForm, Result: ToolResult })]),
);
