import algebra from '../engine/runtime/extras/algebra.ts?lazy-script';
import archives from '../engine/runtime/extras/archives.ts?lazy-script';
import arrow from '../engine/runtime/extras/arrow.ts?lazy-script';
import english from '../engine/runtime/extras/english.ts?lazy-script';
import excel from '../engine/runtime/extras/excel.ts?lazy-script';
import parquet from '../engine/runtime/extras/parquet.ts?lazy-script';
import late from '../workers/late.ts?lazy-script';
import type { ExtraSource } from '../workers/load-extra.ts';
import { notFetched } from './not-fetched.ts';

const SCRIPTS = { algebra, archives, arrow, english, excel, late, parquet };

export const fetchExtra: ExtraSource = async (name) => {
  if (name === 'python') throw notFetched(name);
  try {
    return await SCRIPTS[name]();
  } catch {
    throw notFetched(name);
  }
};
