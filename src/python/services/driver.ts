import * as functions from '../../engine/api/functions.ts';
import * as types from '../../engine/api/types.ts';
import { Window } from '../../engine/expressions/window-spec.ts';
import * as ml from '../../ml/index.ts';
import { Displayer } from '../../notebook/displayer.ts';
import { chartServices } from './charts.ts';
import { columnServices } from './columns.ts';
import type { Context } from './context.ts';
import { declarationServices } from './declarations.ts';
import { hashServices } from './hashes.ts';
import { rddServices } from './rdds.ts';
import { shippingServices } from './shipping.ts';
import { faultServices } from './faults.ts';
import { fileServices } from './files.ts';
import { frameServices } from './frames.ts';
import { mllibServices } from './mllib.ts';
import { pandasServices } from './pandas.ts';
import { schemaServices } from './schemas.ts';
import { stageServices } from './stages.ts';
import { udfServices } from './udfs.ts';

/** All that the driver's Python can reach through `percik.bridge`. */
export function driverServices(context: Context): object {
  return {
    charts: chartServices,
    columns: columnServices,
    declarations: declarationServices,
    displayer: new Displayer(context.emit),
    faults: faultServices(context),
    files: fileServices(context),
    frames: frameServices(context.spark),
    functions,
    ml,
    mllib: mllibServices,
    outputs: { emit: context.emit },
    pandas: pandasServices,
    hashes: hashServices,
    rdds: rddServices(context),
    shipping: shippingServices(context),
    schemas: schemaServices,
    spark: context.spark,
    stages: stageServices(context),
    types,
    udfs: udfServices(context.spark),
    Window,
  };
}
