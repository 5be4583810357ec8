// Makes every stage record its lineage, so that none has to remember to.
import type { DataFrame } from '../engine/dataframe/dataframe.ts';
import { applications, applicationsOf, births, stagesWithin } from './lineage.ts';
import * as models from './models.ts';
import type { Params } from './stage.ts';
import * as stages from './stages.ts';

type Method = (this: Params, ...args: never[]) => unknown;

const GIVE_TABLES = [
  'transform',
  'recommendForAllUsers',
  'recommendForAllItems',
  'recommendForUserSubset',
  'recommendForItemSubset',
];

function noted(
  stage: Params,
  method: string,
  args: readonly unknown[],
  table: DataFrame,
): DataFrame {
  const { plan } = table;
  if (plan !== (args[0] as DataFrame).plan)
    applications.set(plan, [
      { stage, params: stage.params, method, args },
      ...applicationsOf(plan),
    ]);
  return table;
}

function traced(name: string, original: Method): Method {
  return function (...args) {
    if (name === 'copy') {
      const [copy, birth] = [original.apply(this, args) as Params, births.get(this)];
      if (birth) births.set(copy, birth);
      return copy;
    }
    if (GIVE_TABLES.includes(name))
      return noted(this, name, args, original.apply(this, args) as DataFrame);
    const [estimator, dataset] = [this.copy(), args[0] as DataFrame];
    const given = stagesWithin(this);
    return (original.apply(this, args) as Promise<unknown>).then((result) => {
      if (name === 'resample') return noted(estimator, name, [dataset], result as DataFrame);
      const model = result as Params;
      births.set(model, { estimator, dataset, params: model.params });
      for (const inner of stagesWithin(model).filter((each) => !given.includes(each))) {
        const birth = births.get(inner);
        if (birth) birth.parent ??= model;
      }
      return model;
    });
  };
}

for (const { prototype } of Object.values({ ...stages, ...models })) {
  const methods = prototype as unknown as Record<string, Method | undefined>;
  for (const name of [...GIVE_TABLES, 'fit', 'resample', 'copy']) {
    const original = methods[name];
    if (original)
      Object.defineProperty(methods, name, {
        value: traced(name, original),
        writable: true,
        configurable: true,
      });
  }
}
