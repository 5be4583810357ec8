import { PercikError } from '../common/errors.ts';
import type { ExtraSource } from '../workers/load-extra.ts';

const SCRIPTS = {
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
      `The ${name} reader could not be fetched. Check the connection, and reload the page.`,
    );
  }
};
