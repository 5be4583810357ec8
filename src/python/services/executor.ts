import { parcelServices } from './parcels.ts';
import { schemaServices } from './schemas.ts';

/** All that an executor's Python can reach through `percik.bridge`. */
export function executorServices(): object {
  return {
    parcels: parcelServices(),
    schemas: schemaServices,
  };
}
