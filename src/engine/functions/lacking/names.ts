// The functions that Spark has and Percik lacks. Each throws by name, and has no public type.
// `npm run test:spark -- functions -u` writes this file from live Spark.
import { refusals } from './refusal.ts';

// prettier-ignore
/** @internal */
export const {
  from_avro, from_protobuf, schema_of_avro, to_avro, to_protobuf,
} = refusals('Avro and Protobuf');

// prettier-ignore
/** @internal */
export const {
  aes_decrypt, aes_encrypt, try_aes_decrypt,
} = refusals('Ciphers');

// prettier-ignore
/** @internal */
export const {
  collate, collation, collations,
} = refusals('Collations');

// prettier-ignore
/** @internal */
export const {
  st_asbinary, st_geogfromwkb, st_geomfromwkb, st_setsrid, st_srid,
} = refusals('Geometry');

// prettier-ignore
/** @internal */
export const {
  arrow_udf, arrow_udtf, java_method, pandas_udf, python_worker_logs, reflect, try_reflect, udtf,
  unwrap_udt,
} = refusals('Java and Python');

// prettier-ignore
/** @internal */
export const {
  bucket, days, hours, months, years,
} = refusals('Partition transforms');

// prettier-ignore
/** @internal */
export const {
  current_path, current_user, input_file_block_length, input_file_block_start, session_user,
  sql_keywords, user,
} = refusals('Sessions and files');

// prettier-ignore
/** @internal */
export const {
  approx_top_k, approx_top_k_accumulate, approx_top_k_combine, approx_top_k_estimate,
  bitmap_and_agg, bitmap_bit_position, bitmap_bucket_number, bitmap_construct_agg, bitmap_count,
  bitmap_or_agg, count_min_sketch, histogram_numeric, hll_sketch_agg, hll_sketch_estimate,
  hll_union, hll_union_agg, kll_merge_agg_bigint, kll_merge_agg_double, kll_merge_agg_float,
  kll_sketch_agg_bigint, kll_sketch_agg_double, kll_sketch_agg_float, kll_sketch_get_n_bigint,
  kll_sketch_get_n_double, kll_sketch_get_n_float, kll_sketch_get_quantile_bigint,
  kll_sketch_get_quantile_double, kll_sketch_get_quantile_float, kll_sketch_get_rank_bigint,
  kll_sketch_get_rank_double, kll_sketch_get_rank_float, kll_sketch_merge_bigint,
  kll_sketch_merge_double, kll_sketch_merge_float, kll_sketch_to_string_bigint,
  kll_sketch_to_string_double, kll_sketch_to_string_float, theta_difference, theta_intersection,
  theta_intersection_agg, theta_sketch_agg, theta_sketch_estimate, theta_union, theta_union_agg,
  tuple_difference_double, tuple_difference_integer, tuple_difference_theta_double,
  tuple_difference_theta_integer, tuple_intersection_agg_double, tuple_intersection_agg_integer,
  tuple_intersection_double, tuple_intersection_integer, tuple_intersection_theta_double,
  tuple_intersection_theta_integer, tuple_sketch_agg_double, tuple_sketch_agg_integer,
  tuple_sketch_estimate_double, tuple_sketch_estimate_integer, tuple_sketch_summary_double,
  tuple_sketch_summary_integer, tuple_sketch_theta_double, tuple_sketch_theta_integer,
  tuple_union_agg_double, tuple_union_agg_integer, tuple_union_double, tuple_union_integer,
  tuple_union_theta_double, tuple_union_theta_integer,
} = refusals('Sketches and bitmaps');

// prettier-ignore
/** @internal */
export const {
  current_time, localtime, make_time, time, time_diff, time_from_micros, time_from_millis,
  time_from_seconds, time_to_micros, time_to_millis, time_to_seconds, time_trunc, timestamp_nanos,
  to_time, try_to_time, unix_nanos,
} = refusals('Other kinds of time');

// prettier-ignore
/** @internal */
export const {
  is_valid_variant, is_variant_null, parse_json, schema_of_variant, schema_of_variant_agg,
  to_variant_object, try_parse_json, try_variant_array_append, try_variant_get, try_variant_insert,
  try_variant_set, variant_array_append, variant_delete, variant_explode, variant_explode_outer,
  variant_get, variant_insert, variant_set, variant_strip_nulls,
} = refusals('Variant');

// prettier-ignore
/** @internal */
export const {
  vector_avg, vector_cosine_similarity, vector_inner_product, vector_l2_distance, vector_norm,
  vector_normalize, vector_sum,
} = refusals('Vectors');

// prettier-ignore
/** @internal */
export const {
  from_xml, schema_of_xml, to_xml, xpath, xpath_boolean, xpath_double, xpath_float, xpath_int,
  xpath_long, xpath_number, xpath_short, xpath_string,
} = refusals('XML');

// prettier-ignore
/** @internal */
export const {
  collect_union, counter_diff, measure, session_window,
} = refusals('Others');
