// Our package beside the installed PySpark: the names, kinds, order and defaults of all parameters.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { startCPython } from '../python/support/cpython.ts';
import { useCluster } from '../support/cluster.ts';
import { run } from './real-spark.ts';

const modules = readdirSync('python/pyspark', { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.py'))
  .map((path) => `pyspark/${path}`.replace(/(\/__init__)?\.py$/, '').replaceAll('/', '.'))
  .filter((name) => !name.includes('._'));

const program = `${readFileSync('tests/parity/signatures.py', 'utf8')}
print_description(${JSON.stringify(modules)})`;

async function printedByOurs() {
  const outputs = [];
  const spark = await useCluster();
  const python = startCPython(spark, process.env.SPARK_PYTHON, (output) => outputs.push(output));
  await python.call('percik.shell.cells:run', 'program', program).finally(() => python.end());
  expect(outputs.flatMap(({ traceback = [] }) => traceback).join('\n')).toBe('');
  return outputs.flatMap(({ name, text }) => (name === 'stdout' ? text : [])).join('');
}

const ours = JSON.parse(await printedByOurs());
const theirs = JSON.parse(await run(process.env.SPARK_PYTHON, ['-'], { input: program }));

/** Where the two may differ, and why. */
const EXCUSED = {
  'only the library makes these':
    /\.(TaskContext|PipelinedRDD|OneVsRestModel|PySparkAssertionError|captured\.\w+)\.__init__$/,
  'these types only say that Percik lacks them': /\.types\.(Geo|Time|Variant)(?!stamp)\w+\./,
  "PySpark's signature shows another default than the one that it uses":
    /\.(GBTRegressor|VectorSlicer)\.(__init__|setParams)$/,
  'None stands for an empty dict': /\.SparkSession\.__init__$/,
  'a file needs no SparkContext here': /\.DefaultParams(Reader|Writer)\./,
};

/** It takes any arguments, and says that Percik lacks the function. */
const isRefusal = (parameters) => String(parameters) === '*args,**kwargs';

/** PySpark makes these around a Java object, which no program has. */
const wrapsJava = (name, parameters) =>
  name.endsWith('.__init__') &&
  parameters.some((parameter) => /^j(ava_\w+|[a-z]+)\b/.test(parameter));

/** An estimator takes each of its parameters by keyword, though PySpark's leaves a few to setters. */
function withoutExtraKeywords(parameters, wanted) {
  const nameOf = (parameter) => parameter.split('=')[0];
  const names = wanted.map(nameOf);
  return parameters.filter((each) => !each.startsWith('keyword ') || names.includes(nameOf(each)));
}

test("every function and method that both have takes PySpark's parameters", () => {
  const compared = Object.keys(ours.signatures).filter(
    (name) =>
      name in theirs.signatures &&
      !isRefusal(ours.signatures[name]) &&
      !wrapsJava(name, theirs.signatures[name]) &&
      !Object.values(EXCUSED).some((pattern) => pattern.test(name)),
  );
  const differing = compared.flatMap((name) => {
    const wanted = theirs.signatures[name];
    const found = withoutExtraKeywords(ours.signatures[name], wanted);
    return String(found) === String(wanted) ? [] : `${name}(${found}) is not (${wanted})`;
  });
  console.log(`${compared.length - differing.length} of ${compared.length} signatures agree.`);
  expect(differing).toEqual([]);
  expect(compared.length).toBeGreaterThan(3000);
});

test("a star import of the types gives PySpark's names", () => {
  expect(ours.starred['pyspark.sql.types']).toEqual(theirs.starred['pyspark.sql.types']);
});

test("a star import of the functions gives PySpark's, and their older spellings", () => {
  const functionsOf = ({ starred }) =>
    starred['pyspark.sql.functions'].filter((name) => /^[a-z]/.test(name));
  const isOlderSpelling = (name) => /[A-Z]/.test(name);
  expect(functionsOf(ours).filter((name) => !isOlderSpelling(name))).toEqual(functionsOf(theirs));
  expect(functionsOf(ours)).toContain('countDistinct');
});
