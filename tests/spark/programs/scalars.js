import { ANSI, numbers, phrases } from '../tables.js';

const urls = (spark) =>
  spark.createDataFrame(
    [
      'https://ana:pw@shop.example.org:8080/a%20b/c?item=7&ref=mail#top',
      'http://my_host/x?item=',
      'http://10.0.0.1',
      'mailto:ana@example.org',
      'docs/page?item=é',
      'http://example.org/a b',
      '100%',
      null,
    ].map((url) => [url]),
    'u string',
  );

/** Each line is a select list over the table, and the name of its program. */
function selecting(table, text, settings = {}) {
  const programOf = (list) => ({
    settings,
    run({ spark }) {
      table(spark).createOrReplaceTempView('t');
      return spark.sql(`SELECT ${list} FROM t`);
    },
  });
  const prefix = settings === ANSI ? 'ANSI: ' : '';
  const lines = text.trim().split(/\n\s*/);
  return Object.fromEntries(lines.map((list) => [prefix + list, programOf(list)]));
}

const oneRow = (spark) => spark.range(1);

export const ordered = {
  ...selecting(
    numbers,
    String.raw`
    i & 12, i | l, l ^ i, ~i, ~l, i & NULL, 1 | i & 6 ^ 3, i + 1 << 2, l >> id, l >>> 65, i >>> id, -i, +m
    shiftleft(l, 33), shiftright(i, 1), shiftrightunsigned(tinyint(i), 1) a, bit_count(l), bit_count(i > 0), bit_get(l, 63), getbit(i, id)
    (i > 0) IS TRUE a, (i > 0) IS NOT FALSE, (i > 0) IS UNKNOWN b, i !> 0, i !< 7, (i, l) IN ((7, 10L), (0, 1L)) c, (id, i) < (2, 0) e
    acosh(d), asinh(d), atanh(f), cot(f), csc(f), sec(f), rint(d), rint(f), factorial(i), positive(i), negative(m)
    bin(l), hex(l), hex(i), conv(l, 10, 36), conv(i, 16, -10), conv(m, 10, 2), conv(repeat('f', id * 3), 16, 10), conv(i, 1, 2)
    width_bucket(d, -3, 7, 4), width_bucket(i, 25, 0, id), width_bucket(m, 0, d, 3), width_bucket(i, 0, 9, i)
    try_add(i, i), try_subtract(i, 1), try_multiply(l, l), try_divide(m, i), try_divide(d, i), try_mod(l, i), try_add(m, 1)
    string(try_multiply(INTERVAL 2 MONTHS, i)) a, string(try_divide(INTERVAL 1 DAY, i)) b, try_add(DATE '2024-02-28', id)
    m DIV 0.07, l DIV m, 0.99999999999999999999999999999999999999 DIV id, round(m, 2 - 1) a
    nvl2(i, m, 0), nullifzero(i), zeroifnull(m), equal_null(i, l), typeof(m * 2), assert_true(id > 0), if(id > 0, id, raise_error('no')) a
    decode(i, 7, 'seven', NULL, 'none', 'other'), decode(i, 0, id), elt(id, 'a', 'b', m), char(id * 32), chr(-id), space(id - 2)
    to_char(m, '9,999.99'), to_char(m, 'S$000.0'), to_char(m, '999D99PR'), to_varchar(i, 'MI99G999'), to_char(i, '0,999MI')
    xxhash64(i, l), xxhash64(d, f, m), xxhash64(m * 1e20BD, i > 0), xxhash64(array(i, 1), struct(l, 'a')) a, xxhash64(timestamp_seconds(id))
  `,
  ),
  ...selecting(
    phrases,
    String.raw`
    s LIKE ANY ('%World', '_a%', NULL) a, s NOT LIKE ALL ('a%', '%e%') b, s ILIKE SOME ('HELLO%', '%école') c
    s LIKE '100#%#_%' ESCAPE '#', s ILIKE '%!_DONE\\' ESCAPE '!', like(s, '%,,%', ','), regexp(s, 'b.g'), regexp_like(s, '^a')
    octet_length(s), bit_length(s), btrim(s), btrim(s, 'a,'), quote(s), find_in_set('c', s), split_part(s, ',', -2), split_part(s, ' ', 2)
    overlay(s PLACING '😀' FROM 2), overlay(s PLACING '' FROM 3 FOR 2), overlay(s, 'xy', -1, 0), position('b' IN s), substr(s FROM 2 FOR 3)
    instr(s, ',', 3), instr(s, ',', -2, 2), instr(s, '😀', -1), instr(s, '', 0), instr(s, 'l', 1, 3)
    regexp_count(s, 'l*'), regexp_instr(s, 'b'), regexp_substr(s, r'\d+'), regexp_replace(s, '^.', '_', 3)
    mask(s), mask(s, NULL, '*', '#', '-'), mask(s, digitChar => '0', upperChar => NULL)
    soundex(s), jaro_winkler_similarity(s, 'Hello, old'), luhn_check(concat(length(s), '8')), sentences(s)
    md5(s), sha1(s), sha2(s, 0), sha2(s, 224), sha2(s, 7), crc32(s), xxhash64(repeat(s, 5)), hmac('key', s), hmac('key', s, 'md5')
    hex(s), unhex(hex(s)), unhex(s), base64(repeat(s, 6)), unbase64(base64(s)), to_base32(s), from_base32(to_base32(s))
    encode(s, 'utf-16'), encode(s, 'UTF-32'), decode(encode(s, 'utf-16le'), 'utf-16le'), decode(s, 'iso-8859-1')
    to_binary(s, concat('utf', '-8')) a, try_to_binary(s), try_to_binary(s, 'base64'), to_char(binary(s), 'hex') b
    is_valid_utf8(left(binary(s), 2)) a, make_valid_utf8(left(binary(s), 5)) b, try_validate_utf8(left(binary(s), 5)) c, validate_utf8(s)
    substring(binary(s), -3, 2) a, lpad(binary(s), 4) b, rpad(binary(s), 9, X'1ff') c, reverse(binary(s)) d, concat(binary(s), X'80') e, contains(binary(s), X'9F') f
    url_encode(s), url_decode(url_encode(s)), try_url_decode(s)
  `,
  ),
  ...selecting(
    urls,
    `
    parse_url(u, 'HOST'), parse_url(u, 'PATH'), parse_url(u, 'QUERY', 'item'), parse_url(u, 'REF'), try_parse_url(u, 'FILE')
    parse_url(u, 'PROTOCOL'), parse_url(u, 'AUTHORITY'), parse_url(u, 'USERINFO'), parse_url(u, 'host')
  `,
  ),
  ...selecting(
    oneRow,
    `
    to_number('$1,204.5', '$9,999.99'), to_number('<07>', '00PR'), to_number('3-', '99MI'), try_to_number('7', '00'), try_to_number('1204', '9,999'), try_to_number('<7', '9PR')
    zip_with(array(1), array(2), (left, right) -> left - right) a
    sentences('Dr. Lee paid $3.50, e.g. for tea! It was well-made... "Good," he said. 12% left'), to_char(DATE '2024-03-09', 'd MMM') a
    uuid(7), randstr(9, 7), uniform(1, 100, 7), uniform(0, 2.55, 7), random(7), split(version(), ' ')[0] a
  `,
  ),
  ...selecting(numbers, 'try_add(l, l), try_divide(i, i), try_mod(m, i), try_multiply(i, 2)', ANSI),
  'methods for bits and names': ({ spark, F }) =>
    numbers(spark).select(
      F.column('i').bitwiseAND(6),
      F.col('i').bitwiseOR(F.col('l')),
      F.col('l').bitwiseXOR(1),
      F.col('i').astype('string').name('text'),
      F.bitwise_not('i'),
      F.bitwiseNOT('l'),
      F.shiftLeft('i', 3),
      F.shiftRight('l', 3),
      F.shiftRightUnsigned('l', 3),
      F.negate('m'),
      F.toDegrees('d'),
      F.toRadians('d'),
      F.typeof('m'),
    ),
  'other names for functions of text': ({ spark, F }) =>
    phrases(spark).select(
      F.lcase('s'),
      F.ucase('s'),
      F.char_length('s'),
      F.character_length('s'),
      F.position(F.lit('b'), 's'),
      F.printf(F.lit('<%s>'), 's'),
      F.sha('s'),
      F.encode('s', 'utf-8'),
      F.call_function('ltrim', F.lit('He'), 's'),
    ),
  'orders with nulls': ({ spark, F }) =>
    numbers(spark)
      .select('id', 'i', 'l')
      .orderBy(
        F.asc_nulls_last('i'),
        F.desc_nulls_first('l'),
        F.desc_nulls_last('id'),
        F.asc_nulls_first('id'),
      ),
};

export const failing = {
  ...selecting(
    oneRow,
    `
    1.5 & id
    bit_get(id, 64)
    'a' LIKE 'a' ESCAPE '##'
    X'1G'
    upper(col => 'a')
    mask('a', 'xy')
    mask(str => 'a', 'X')
    split_part('a', ',', id)
    instr('a', 'a', 1, id)
    regexp_replace('a', 'a', 'b', 0)
    to_number('12', '9')
    to_char(id, '9$')
    to_binary('xy')
    unbase64('QQ=')
    encode('é', 'us-ascii')
    decode(X'80', 'utf-8')
    validate_utf8(X'80')
    url_decode('%1')
    assert_true(id > 0)
    raise_error(string(id))
  `,
  ),
  ...selecting(
    oneRow,
    `
    elt(id, 'a')
    conv(repeat('f', 17), 16, 10)
    parse_url('a b', 'HOST')
    1.5 DIV id
    try_add(1 / id, 1)
  `,
    ANSI,
  ),
};
