import { lists } from '../tables.js';

const ofLists =
  (make) =>
  ({ spark, F }) =>
    lists(spark).select(make(F));
const inSql =
  (...expressions) =>
  ({ spark }) =>
    lists(spark).selectExpr(...expressions);

export const ordered = {
  transform: ofLists((F) => [
    F.transform('ns', (x) => x.plus(1)),
    F.transform('ns', (x, i) => x.times(i).plus(F.col('id'))),
    F.transform('ws', (word) => F.upper(word)),
    F.transform('ns', (x) => F.array(x, x)),
  ]),
  filter: ofLists((F) => [
    F.filter('ns', (x) => x.gt(F.col('id'))),
    F.filter('ws', (word, i) => word.isNull().or(i.eq(0))),
  ]),
  'exists and forall': ofLists((F) => [
    F.exists('ns', (x) => x.eq(3)),
    F.exists('ns', (x) => x.gt(4)),
    F.forall('ns', (x) => x.gt(0)),
    F.forall('ns', (x) => x.lt(3)),
  ]),
  'aggregate and reduce': ofLists((F) => [
    F.aggregate('ns', F.lit(0), (sum, x) => sum.plus(x)),
    F.aggregate(
      'ns',
      'id',
      (sum, x) => sum.times(10).plus(F.coalesce(x, F.col('id'))),
      (sum) => sum.div(2),
    ),
    F.reduce('ws', F.lit('>'), (text, word) => F.concat_ws('-', text, word)),
  ]),
  zip_with: ofLists((F) => [
    F.zip_with('ns', 'ws', (n, word) => F.concat_ws(':', n.cast('string'), word)).alias('z'),
  ]),
  'a lambda within a lambda': ofLists((F) => [
    F.transform('ns', (x) => F.size(F.filter('ns', (y) => y.lt(x)))),
  ]),
  'lambdas in SQL': inSql(
    'transform(ns, x -> x + 1)',
    'filter(ns, (x, i) -> i % 2 = 0) a',
    'exists(ns, x -> x = id) b',
    'forall(ws, W -> length(w) = 1) c',
    'aggregate(ns, array(0), (sums, x) -> concat(sums, array(element_at(sums, -1) + x))) d',
    'zip_with(ns, array(10, 20), (x, y) -> x + y) e',
    'transform(ns, x->-1) f',
  ),
  'variables hide columns and outer variables': inSql(
    'transform(ns, id -> id * 2) a',
    'transform(ns, x -> transform(array(x, 7), x -> x + id)) b',
    'transform(array(p), p -> p.x + 1) c',
    'transform(ns, (n, i) -> struct(n, i)) d',
  ),
  'a lambda sees no item of a null array': {
    settings: { 'spark.sql.ansi.enabled': 'true' },
    run: inSql(
      'transform(ns, x -> x div (id - 3)) a',
      'aggregate(ns, 1L, (a, x) -> a + x div (id - 3)) b',
    ),
  },
};

export const unordered = {
  'lambdas over groups and windows': ({ spark }) => {
    lists(spark).createOrReplaceTempView('lambda_lists');
    return spark.sql(`
      SELECT transform(ns, x -> x + 1) k, transform(collect_list(id), x -> x + max(id)) a,
        array_sort(transform(collect_list(max(id)) OVER (), x -> -x)) b
      FROM lambda_lists GROUP BY transform(ns, x -> x + 1)`);
  },
};

export const failing = {
  'a lambda with too many variables': inSql('exists(ns, (x, i) -> x > i)'),
  'a filter that is no condition': inSql('filter(ns, x -> x + 1)'),
  'a merge of another type': inSql('aggregate(ns, 0, (sum, x) -> sum + x / 2)'),
  'a lambda for a function that takes none': inSql('size(x -> x)'),
  'a lambda over what is no array': inSql('transform(id, x -> x)'),
  'variables of one name': inSql('transform(ns, (x, X) -> x)'),
  'a sum of a variable': inSql('transform(array(1), x -> sum(x))'),
};
