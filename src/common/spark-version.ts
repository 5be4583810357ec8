/** The release of Spark whose answers Percik gives. */
export const SPARK_VERSION = '4.3.0';
