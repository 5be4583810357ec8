// What users get as `functions`.
export {
  bool_and,
  bool_or,
  collect_list,
  collect_set,
  mode,
} from '../functions/aggregates/collections.ts';
export {
  approx_count_distinct,
  approx_count_distinct as approxCountDistinct,
  count,
  countDistinct,
  count_distinct,
  count_if,
} from '../functions/aggregates/counts.ts';
export {
  corr,
  covar_pop,
  covar_samp,
  stddev,
  stddev_pop,
  stddev_samp,
  var_pop,
  var_samp,
  variance,
} from '../functions/aggregates/moments.ts';
export {
  bit_and,
  bit_or,
  bit_xor,
  product,
  try_avg,
  try_sum,
} from '../functions/aggregates/folds.ts';
export {
  listagg,
  listagg_distinct,
  string_agg,
  string_agg_distinct,
} from '../functions/aggregates/ordered.ts';
export {
  regr_avgx,
  regr_avgy,
  regr_count,
  regr_intercept,
  regr_r2,
  regr_slope,
  regr_sxx,
  regr_sxy,
  regr_syy,
} from '../functions/aggregates/regression.ts';
export { kurtosis, skewness } from '../functions/aggregates/shape.ts';
export { any_value, first, last, max, max_by, min, min_by } from '../functions/aggregates/picks.ts';
export {
  approx_percentile,
  median,
  percentile,
  percentile_approx,
} from '../functions/aggregates/quantiles.ts';
export {
  avg,
  mean,
  sum,
  sum_distinct,
  sum_distinct as sumDistinct,
} from '../functions/aggregates/sums.ts';
export { negate, negative, positive } from '../functions/arithmetic.ts';
export {
  array,
  array_contains,
  array_distinct,
  array_except,
  array_intersect,
  array_join,
  array_max,
  array_min,
  array_position,
  array_remove,
  array_union,
  cardinality,
  element_at,
  flatten,
  named_struct,
  sequence,
  size,
  slice,
  sort_array,
  struct,
  try_element_at,
} from '../functions/arrays.ts';
export { grouping, grouping_id } from '../functions/grouping.ts';
export { asc, broadcast, col, col as column, desc, hash, lit } from '../functions/basics.ts';
export {
  assert_true,
  equal_null,
  nullifzero,
  nvl2,
  raise_error,
  typeOf as typeof,
  version,
  zeroifnull,
} from '../functions/checks.ts';
export {
  array_append,
  array_compact,
  array_insert,
  array_prepend,
  array_repeat,
  array_size,
  arrays_overlap,
  arrays_zip,
  get,
} from '../functions/collections/arrays.ts';
export {
  map_concat,
  map_contains_key,
  map_entries,
  map_from_arrays,
  map_from_entries,
  map_keys,
  map_values,
  str_to_map,
} from '../functions/collections/maps.ts';
export { array_sort, shuffle } from '../functions/collections/ordering.ts';
export {
  coalesce,
  greatest,
  ifnull,
  isnan,
  isnotnull,
  isnull,
  least,
  nanvl,
  nullif,
  nvl,
  when,
} from '../functions/conditions.ts';
export { from_csv, schema_of_csv } from '../functions/csv/from-csv.ts';
export { to_csv } from '../functions/csv/to-csv.ts';
export { date_part, datepart, extract } from '../functions/date-fields.ts';
export {
  add_months,
  curdate,
  current_date,
  current_timestamp,
  date_add,
  date_diff,
  date_format,
  date_sub,
  date_trunc,
  dateadd,
  datediff,
  day,
  dayofmonth,
  dayofweek,
  dayofyear,
  from_unixtime,
  hour,
  last_day,
  make_date,
  minute,
  month,
  months_between,
  next_day,
  now,
  quarter,
  second,
  timestamp_seconds,
  to_date,
  to_timestamp,
  trunc,
  unix_timestamp,
  weekday,
  weekofyear,
  year,
} from '../functions/dates.ts';
export { crc32, hmac, md5, sha, sha1, sha2 } from '../functions/hashes/digests.ts';
export { xxhash64 } from '../functions/hashes/xxhash.ts';
export { randstr, uniform, uuid } from '../functions/numbers/random.ts';
export {
  acosh,
  asinh,
  atanh,
  bin,
  conv,
  cot,
  csc,
  factorial,
  rint,
  sec,
  width_bucket,
} from '../functions/numbers/rare-math.ts';
export { to_char, to_number, to_varchar, try_to_number } from '../functions/numbers/to-number.ts';
export {
  try_add,
  try_divide,
  try_mod,
  try_multiply,
  try_subtract,
} from '../functions/numbers/try-arithmetic.ts';
export {
  array_agg,
  asc_nulls_first,
  asc_nulls_last,
  char_length,
  character_length,
  desc_nulls_first,
  desc_nulls_last,
  every,
  first_value,
  last_value,
  lcase,
  position,
  printf,
  random,
  some,
  std,
  toDegrees,
  toRadians,
  ucase,
} from '../functions/other-names.ts';
export {
  decode,
  encode,
  is_valid_utf8,
  make_valid_utf8,
  try_validate_utf8,
  validate_utf8,
} from '../functions/text/charsets.ts';
export {
  base64,
  from_base32,
  hex,
  to_base32,
  to_binary,
  try_to_binary,
  unbase64,
  unhex,
} from '../functions/text/encodings.ts';
export { jaro_winkler_similarity, luhn_check, soundex } from '../functions/text/likeness.ts';
export {
  bit_length,
  btrim,
  char,
  chr,
  elt,
  find_in_set,
  mask,
  octet_length,
  overlay,
  quote,
  space,
  split_part,
} from '../functions/text/pieces.ts';
export {
  regexp,
  regexp_count,
  regexp_instr,
  regexp_like,
  regexp_substr,
} from '../functions/text/regexps.ts';
export { sentences } from '../functions/text/sentences.ts';
export {
  parse_url,
  try_parse_url,
  try_url_decode,
  url_decode,
  url_encode,
} from '../functions/text/urls.ts';
export { make_interval, try_make_interval } from '../functions/time/calendar-intervals.ts';
export {
  date_from_unix_date,
  timestamp_micros,
  timestamp_millis,
  to_unix_timestamp,
  unix_date,
  unix_micros,
  unix_millis,
  unix_seconds,
} from '../functions/time/epoch.ts';
export { dayname, monthname } from '../functions/time/fields.ts';
export {
  make_timestamp,
  make_timestamp_ltz,
  make_timestamp_ntz,
  try_make_timestamp,
  try_make_timestamp_ltz,
  try_make_timestamp_ntz,
  try_to_date,
  try_to_timestamp,
} from '../functions/time/making.ts';
export { timestamp_add, timestamp_diff } from '../functions/time/units.ts';
export { time_bucket, window, window_time } from '../functions/time/windows.ts';
export {
  convert_timezone,
  current_timezone,
  from_utc_timestamp,
  localtimestamp,
  to_timestamp_ltz,
  to_timestamp_ntz,
  to_utc_timestamp,
} from '../functions/time/zones.ts';
export { make_dt_interval, make_ym_interval } from '../functions/time/span-arithmetic.ts';
export { format_number, format_string } from '../functions/formatting.ts';
export {
  explode,
  explode_outer,
  inline,
  inline_outer,
  posexplode,
  posexplode_outer,
  stack,
} from '../functions/generators.ts';
export {
  get_json_object,
  json_array_length,
  json_object_keys,
  json_tuple,
} from '../functions/json/extract.ts';
export { from_json } from '../functions/json/from-json.ts';
export { schema_of_json } from '../functions/json/schema-of-json.ts';
export { to_json } from '../functions/json/to-json.ts';
export {
  map_filter,
  map_zip_with,
  transform_keys,
  transform_values,
} from '../functions/lambdas/each-entry.ts';
export { exists, filter, forall, transform, zip_with } from '../functions/lambdas/each-item.ts';
export { aggregate, reduce } from '../functions/lambdas/reduce.ts';
export { create_map } from '../functions/maps.ts';
export {
  abs,
  acos,
  asin,
  atan,
  atan2,
  cbrt,
  cos,
  cosh,
  degrees,
  e,
  exp,
  expm1,
  hypot,
  ln,
  log,
  log10,
  log1p,
  log2,
  pi,
  pmod,
  pow,
  power,
  radians,
  sign,
  signum,
  sin,
  sinh,
  sqrt,
  tan,
  tanh,
} from '../functions/math.ts';
export {
  bit_count,
  bit_get,
  bitwiseNOT,
  bitwise_not,
  getbit,
  shiftLeft,
  shiftRight,
  shiftRightUnsigned,
  shiftleft,
  shiftright,
  shiftrightunsigned,
} from '../functions/numbers/bits.ts';
export {
  ilike,
  like,
  regexp_extract,
  regexp_extract_all,
  regexp_replace,
  rlike,
  split,
} from '../functions/patterns.ts';
export {
  monotonically_increasing_id,
  rand,
  randn,
  spark_partition_id,
} from '../functions/positional.ts';
export { bround, ceil, ceiling, floor, round } from '../functions/rounding.ts';
export {
  ascii,
  concat,
  concat_ws,
  contains,
  endswith,
  initcap,
  instr,
  left,
  length,
  levenshtein,
  locate,
  lower,
  lpad,
  ltrim,
  repeat,
  replace,
  reverse,
  right,
  rpad,
  rtrim,
  startswith,
  substr,
  substring,
  substring_index,
  translate,
  trim,
  upper,
} from '../functions/strings.ts';
export { udf } from '../functions/udf.ts';
export {
  cume_dist,
  dense_rank,
  lag,
  lead,
  nth_value,
  ntile,
  percent_rank,
  rank,
  row_number,
} from '../functions/windows.ts';
export {
  current_catalog,
  current_database,
  current_database as current_schema,
} from '../functions/session.ts';
export { input_file_name } from '../formats/input-file-name.ts';
export { call_function, call_function as call_udf, expr } from '../sql/expr.ts';
// So that calling one of them says what is missing.
export * from '../functions/lacking/names.ts';
