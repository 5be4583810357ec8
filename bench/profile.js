/** Samples every thread of a browser. The function that it gives stops, and prints where the time went. */
export async function profile(context) {
  const browser = context.browser();
  await browser.startTracing(undefined, { categories: ['disabled-by-default-v8.cpu_profiler'] });
  return async () => {
    const [nodes, millis] = [new Map(), new Map()];
    for (const { name, id, args } of JSON.parse(await browser.stopTracing()).traceEvents) {
      if (name !== 'ProfileChunk') continue;
      const { cpuProfile = {}, timeDeltas } = args.data;
      for (const { id: node, callFrame } of cpuProfile.nodes ?? [])
        nodes.set(`${id} ${node}`, callFrame.functionName || `(line ${callFrame.lineNumber})`);
      cpuProfile.samples?.forEach((node, i) => {
        const where = nodes.get(`${id} ${node}`);
        millis.set(where, (millis.get(where) ?? 0) + timeDeltas[i] / 1000);
      });
    }
    const top = [...millis].filter(([where]) => where !== '(idle)').sort(([, a], [, b]) => b - a);
    console.log(
      top
        .slice(0, 24)
        .map(([where, spent]) => `${where} ${spent.toFixed(0)}`)
        .join(', '),
    );
  };
}
