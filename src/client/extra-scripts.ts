import { PercikError } from '../common/errors.ts';
import algebra from '../engine/runtime/extras/algebra.ts?lazy-script';
import archives from '../engine/runtime/extras/archives.ts?lazy-script';
import arrow from '../engine/runtime/extras/arrow.ts?lazy-script';
import english from '../engine/runtime/extras/english.ts?lazy-script';
import excel from '../engine/runtime/extras/excel.ts?lazy-script';
import parquet from '../engine/runtime/extras/parquet.ts?lazy-script';
import type { ExtraSource } from '../workers/load-extra.ts';

const SCRIPTS = { algebra, archives, arrow, english, excel, parquet };

export const fetchExtra: ExtraSource = async (name) => {
  try {
    return await SCRIPTS[name]();
  } catch {
    throw new PercikError(
      'UNSUPPORTED_ENVIRONMENT',
      `The ${name} library could not be fetched. Check the connection, and reload the page.`,
    );
  }
};
