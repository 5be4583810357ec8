/** The text of a Python notebook with these cells. */
export function notebookOf(...sources) {
  return JSON.stringify({
    nbformat: 4,
    nbformat_minor: 4,
    metadata: { kernelspec: { name: 'python3', language: 'python' } },
    cells: sources.map((source) => ({ cell_type: 'code', metadata: {}, outputs: [], source })),
  });
}
