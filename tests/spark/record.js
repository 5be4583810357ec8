// Records what real Spark gives for each program, as fixtures: `npm run record [-- file …]`.
//
// A program is run here on proxies, which only note its calls. replay.py then makes the same calls
// on PySpark, so that one text serves both engines. It needs Java 17 and Python 3.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { sparkPython } from '../../scripts/python.js';
import { programsOf } from './programs.js';

const NODE = Symbol('node');

async function trace(program) {
  const nodes = [];
  const encode = (value) => {
    if (value?.[NODE] !== undefined) return { node: value[NODE] };
    if (typeof value === 'function') return { lambda: traceLambda(value) };
    if (Array.isArray(value)) return { list: value.map(encode) };
    if (value instanceof Date) return { timestamp: value.toISOString() };
    if (typeof value === 'bigint') return { int: String(value) };
    if (typeof value === 'number' && (!Number.isSafeInteger(value) || Object.is(value, -0))) {
      return { float: Object.is(value, -0) ? '-0' : String(value) };
    }
    if (typeof value !== 'object' || value === null) return { plain: value };
    return { record: Object.entries(value).map(([key, item]) => [key, encode(item)]) };
  };
  // The calls that a lambda makes are replayed only when PySpark calls it.
  const traceLambda = (build) => {
    const first = nodes.length;
    const variables = Array.from({ length: build.length }, () => proxy({}));
    const result = encode(build(...variables));
    for (const node of nodes.slice(first)) node.inLambda = true;
    return { first, count: variables.length, result };
  };
  const proxy = (node) => {
    const id = nodes.push(node) - 1;
    const call = (args) => proxy({ call: id, args: args.map(encode) });
    return new Proxy(function () {}, {
      get(_, name) {
        if (name === NODE) return id;
        if (name === 'then' || name === Symbol.isConcatSpreadable) return undefined;
        if (name !== Symbol.iterator) return proxy({ of: id, name });
        return function* () {
          for (let index = 0; ; index++) yield proxy({ of: id, name: String(index) });
        };
      },
      apply: (_, __, args) => call(args),
      construct: (_, args) => call(args),
    });
  };
  const roots = ['spark', 'F', 'ml', 'Window', 'sample'].map((root) => [root, proxy({ root })]);
  return { result: encode(await program(Object.fromEntries(roots))), nodes };
}

const all = readdirSync(new URL('programs', import.meta.url)).map((file) =>
  file.replace('.js', ''),
);
const files = {};
for (const file of process.argv.length > 2 ? process.argv.slice(2) : all) {
  files[file] = [];
  for (const { name, run, settings, fails } of await programsOf(file))
    files[file].push({ name, settings, fails, ...(await trace(run)) });
}
execFileSync(sparkPython(), ['tests/spark/replay.py'], {
  input: JSON.stringify(files),
  stdio: ['pipe', 'inherit', 'inherit'],
});
