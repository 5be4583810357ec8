import { hashServices } from './hashes.ts';
import { parcelServices } from './parcels.ts';
import { schemaServices } from './schemas.ts';

/** All that an executor's Python can reach through `percik.bridge`. */
export function executorServices(): object {
  return {
    // Modules that import functions load here too, but only the driver builds expressions.
    declarations: { all: () => null },
    hashes: hashServices,
    parcels: parcelServices(),
    schemas: schemaServices,
  };
}
