import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ml } from '../../src/index.ts';
import { useCluster } from '../support/cluster.ts';
import { expectClose, expectError } from '../support/expect.ts';
import { cell } from '../spark/plain.ts';
import { outputOf, ready, stageInput, STAGES } from './stages.ts';

const [spark, lone] = [await useCluster({ executors: 3 }), await useCluster({ executors: 1 })];
const df = stageInput(spark);

test('the contract covers every stage', () => {
  const stages = Object.keys(ml).filter((name) =>
    ['fit', 'transform', 'resample'].some((method) => ml[name].prototype?.[method]),
  );
  expect(Object.keys(STAGES).concat('PipelineModel').sort()).toEqual(stages.sort());
});

describe.each(Object.entries(STAGES))('%s', (name, params) => {
  const make = () => new ml[name](params);
  const run = async (stage, rows) => outputOf(await ready(stage, rows), rows);

  test('checks every parameter', async () => {
    await expectError(
      () => make().setParams({ nonesuch: 1 }),
      'INVALID_PARAMETER',
      /no parameter "nonesuch"/,
    );
    for (const [param] of make().explainParams().matchAll(/^\w+/gm))
      await expectError(
        () => make().setParams({ [param]: Symbol.iterator }),
        'INVALID_PARAMETER',
        new RegExp(`${name}'s ${param} .* Give`),
      );
  });

  test('checks its input before it starts a task', async () => {
    let tasks = 0;
    const stop = spark.cluster.on('taskStart', () => tasks++);
    await expectError(() => run(make(), spark.range(3)), 'UNKNOWN_COLUMN');
    const dates = df.selectExpr(df.columns.map((column) => `array(current_date()) AS ${column}`));
    await expectError(() => run(make(), dates), 'TYPE_MISMATCH');
    stop();
    expect(tasks).toBe(0);
  });

  test('gives the same bits for the same seed, on one executor or three', async () =>
    expect(await run(make(), df)).toEqual(await run(make(), stageInput(lone))));

  test('takes no rows, or says that it needs some', async () => {
    const stage = make();
    if (!stage.transform)
      await expectError(() => (stage.fit ?? stage.resample).call(stage, df.limit(0)), 'EMPTY_DATA');
    if (!stage.resample) expect(await outputOf(await ready(stage, df), df.limit(0))).toEqual([]);
  });

  test('is saved and loaded, before fitting and after', async () => {
    const [stage, path] = [make(), `/models/${name}`];
    const fitted = await ready(stage, df);
    await fitted.save(spark, path);
    const loaded = await ml.load(spark, path);
    expect([loaded.kind, loaded.uid, loaded.explainParams()]).toEqual([
      fitted.kind,
      fitted.uid,
      fitted.explainParams(),
    ]);
    const expected = await outputOf(fitted, df);
    expect(await outputOf(loaded, df)).toEqual(expected);
    expect(await outputOf(loaded.copy(), df)).toEqual(expected);
    expect(await run(await ml.load(spark, await stage.toBlob()), df)).toEqual(expected);
  });

  // A new kind of stage gets its file on the first run. Those that are there must never be rewritten.
  test('opens its file of version 1', async () => {
    const [fitted, file] = [await ready(make(), df), `tests/ml/version-1/${name}.percik`];
    if (!existsSync(file) && !process.env.CI)
      writeFileSync(file, new Uint8Array(await (await fitted.toBlob()).arrayBuffer()));
    const stored = await ml.load(spark, new Blob([readFileSync(file)]));
    const comparable = async (stage) =>
      (await outputOf(stage, df.limit(12))).map((row) =>
        Object.values(row).map((value) => (value?.indices ? String(value) : cell(value))),
      );
    expectClose(await comparable(stored), await comparable(fitted), 1e-6);
  });
});

describe('a model file', async () => {
  const model = await new ml.LogisticRegression().fit(df);
  const bytes = new Uint8Array(await (await model.toBlob()).arrayBuffer());

  test('that is cut short or changed is refused, or else still right', async () => {
    const damage = fc.record({ at: fc.nat(bytes.length - 1), bit: fc.nat(7), isCut: fc.boolean() });
    const property = fc.asyncProperty(damage, async ({ at, bit, isCut }) => {
      const changed = isCut
        ? bytes.slice(0, at)
        : bytes.map((byte, i) => (i === at ? byte ^ (1 << bit) : byte));
      const outcome = await ml.load(spark, new Blob([changed])).catch((error) => error);
      if (outcome instanceof Error)
        expect(outcome.code).toMatch(/INVALID_MODEL|UNSUPPORTED_FORMAT_VERSION/);
      else expect(outcome.coefficients).toEqual(model.coefficients);
    });
    await fc.assert(property, { seed: Number(process.env.SEED ?? 1), numRuns: 150 });
  });

  test('is named in an error that says what to do', async () => {
    await expectError(
      () => ml.load(spark, new File(['a,b\n1,2'], 'table.csv')),
      'INVALID_MODEL',
      /table.csv is not a Percik model/,
    );
    await expectError(
      () => ml.load(spark, new Blob([bytes.slice(0, 99)])),
      'INVALID_MODEL',
      /damaged.*again/,
    );
    await expectError(
      () => ml.load(spark, new Blob(['percik-model 2\n'])),
      'UNSUPPORTED_FORMAT_VERSION',
      /newer/,
    );
    await expectError(() => ml.load(spark, '/nowhere'), 'PATH_NOT_FOUND');
    await expectError(() => model.save('/model'), 'INVALID_ARGUMENT', /save\(spark,/);
    await expectError(
      () => new ml.PipelineModel([{ transform: (rows) => rows }]).toBlob(),
      'INVALID_ARGUMENT',
      /stage of your own/,
    );
  });

  test('is replaced only on request', async () => {
    await model.save(spark, '/twice');
    await expectError(() => model.save(spark, '/twice'), 'PATH_EXISTS');
    await new ml.NGram().save(spark, '/twice', { overwrite: true });
    expect((await ml.load(spark, '/twice')).kind).toBe('NGram');
  });
});
