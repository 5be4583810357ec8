import { PercikError } from '../common/errors.ts';
import type { ExtraSource } from '../workers/load-extra.ts';

const SCRIPTS = {
  algebra: () => import('../engine/extras/algebra.ts?script'),
  english: () => import('../engine/extras/english.ts?script'),
  arrow: () => import('../engine/extras/arrow.ts?script'),
  excel: () => import('../engine/extras/excel.ts?script'),
  parquet: () => import('../engine/extras/parquet.ts?script'),
};

export const fetchExtra: ExtraSource = async (name) => {
  try {
    return (await SCRIPTS[name]()).default;
  } catch {
    throw new PercikError(
      'UNSUPPORTED_ENVIRONMENT',
      `The ${name} library could not be fetched. Check the connection, and reload the page.`,
    );
  }
};
