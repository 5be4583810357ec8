export const statesOf = ({ tasks }) =>
  Object.fromEntries(tasks.map(({ taskId, state }) => [taskId, state]));

/** A promise that the test itself resolves. */
export function gate() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return { open, opened };
}

/** Resolves once each named task has the given fields. It follows changes, and never sleeps. */
export async function until(workflows, dagId, runId, wanted) {
  const reached = gate();
  async function look() {
    const { tasks } = await workflows.getRun(dagId, runId);
    if (
      tasks.every((task) =>
        Object.entries(wanted[task.taskId] ?? {}).every(([name, value]) => task[name] === value),
      )
    )
      reached.open();
  }
  const unsubscribe = workflows.onChange(look);
  await look();
  await reached.opened;
  unsubscribe();
}
