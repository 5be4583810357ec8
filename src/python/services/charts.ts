import { exactRows } from '../../notebook/exact-rows.ts';

export const chartServices = { rowsOf: exactRows };
